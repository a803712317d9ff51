// Runs the shield and the rules' observers, and keeps the steps so far.
/* global Machine, Reasons, codeOf, textOf, readLetter, sentValue */
/* exported Session */

class Session {
  constructor(data) {
    this.data = data;
    this.signals = data.signals;
    this.shield = new Machine(data.circuit.module);
    this.observers = new Machine(data.observers.module);
    this.reasons = new Reasons(data);
    this.recorded = [];
    for (const [i, given] of (data.run ? data.run.steps : []).entries()) {
      const step = this.stepAfter(given.reset ? undefined : this.recorded[i - 1], given.design.map(BigInt));
      const { reason = "", blamed = [], breaches = [], reset } = given;
      const cells = data.run.extras.map((column) => column.cells[i]);
      this.recorded.push(this.settled({ ...step, reason, blamed, breaches, reset, cells }, i + 1));
    }
    this.steps = this.recorded;
    this.cursor = this.steps.length;
    this.undoable = [];
    this.redoable = [];
  }

  /** The step that was taken last at the cursor, which counts steps; none at 0. */
  get current() {
    return this.steps[this.cursor - 1];
  }

  get edited() {
    return this.steps !== this.recorded;
  }

  /** What the shield answers to `given`, after the step `before` or else from its start. */
  answer(before, given) {
    const { circuit } = this.data;
    const { design, numbers, lost, mended } = readLetter(this.signals, before, given);
    const values = this.shield.values(before ? before.state : this.shield.initial, design);
    const corrected = circuit.corrected.map((word) => values[word]);
    const allowed = values[circuit.allowed] !== 0n;
    const changed = corrected.map((code, i) => code !== design[i] || Boolean(mended[i]));
    const [restarts, restartFails] = (circuit.restart || []).map((word) => values[word] !== 0n);
    return {
      before, given, design, corrected, changed, numbers, lost, restarts, restartFails,
      sent: corrected.map((code, i) => sentValue(this.signals[i], code, design[i], numbers[i])),
      allowed,
      state: this.shield.stateAfter(values),
      flags: circuit.flags.map((flag) => values[flag.word]),
      goals: this.data.goals.map((goal, i) => ({
        name: goal.name,
        waited: values[goal.met] ? 0 : 1 + (before ? before.goals[i].waited : 0),
        served: values[goal.served] !== 0n,
        allowed: values[goal.allowed] !== 0n,
      })),
      misstep: circuit.misstep === null ? !allowed : values[circuit.misstep] !== 0n,
      deviating: changed.includes(true),
    };
  }

  /** The same, with the flags by their meaning and all that the observers see. */
  stepAfter(before, given) {
    const { circuit, observers } = this.data;
    const step = { ...this.answer(before, given), latches: new Map() };
    const { design, deviating, lost } = step;
    circuit.flags.forEach(({ name, role }, i) => {
      if (role === "latch") step.latches.set(name, step.flags[i]);
      if (role !== "status") return;
      // The circuit sees only codes, so it knows of no NaN.
      if (name === "deviating" && deviating) step.flags[i] = 1n;
      step[name] = step.flags[i] !== 0n;
      if (name === "assumption_broken" && lost) step.flags[i] = 1n;
    });
    const only = (output, codes) => codes.filter((_, i) => this.signals[i].output === output);
    const observed = before ? before.observed : this.observers.initial;
    const values = this.observers.values(step.restarts ? this.observers.lapsed(observed) : observed,
      [...only(false, design), ...step.latches.values(), ...only(true, step.corrected),
       ...only(true, design)]);
    step.observed = this.observers.stateAfter(values);
    step.variables = observers.variables.map((variable) => {
      const [bits, width] = [values[variable.word], this.observers.widths[variable.word]];
      return sentValue(variable, codeOf(variable, variable.signed ? BigInt.asIntN(width, bits) : bits));
    });
    step.counters = observers.counters.map(({ word }) => values[word]);
    step.unmet = observers.preferences.filter(({ word }) => !values[word]).map(({ name }) => name);
    step.seenBroken = observers.rules.filter(({ word }) => values[word]).map(({ name }) => name);
    return step;
  }

  /**
   * Adds `isBreach`; `fallenBack`, the step since which only the fallback rules are kept; and
   * `brokenAt`, by rule its first breach since all were last kept.
   */
  settled(step, number) {
    const { fallenBack, brokenAt: earlier = new Map() } = step.before || {};
    // A shield without status flags does not say so itself.
    const { assumption_broken: isBroken = Boolean(fallenBack) || step.breaches.length > 0 } = step;
    const resumes = Boolean(this.data.circuit.restart);
    step.number = number;
    step.isBreach = !fallenBack && (resumes ? step.restarts : isBroken);
    step.fallenBack = (resumes ? step.restartFails : isBroken) ? fallenBack || step : undefined;
    const brokenAt = step.restarts && !step.restartFails ? new Map() : earlier;
    // After its first breach an observer says nothing of worth.
    const fresh = step.seenBroken.filter((name) => !brokenAt.has(name));
    step.brokenAt = fresh.length > 0 ? new Map([...brokenAt, ...fresh.map((n) => [n, number])]) : brokenAt;
    return step;
  }

  /** The rules that the shield no longer keeps in this step. */
  lapsed(step) {
    if (!step || !step.fallenBack) return [];
    const lasting = new Set(this.data.fallback);
    return this.data.observers.rules.map(({ name }) => name).filter((name) => !lasting.has(name));
  }

  /** A step with its reason, as `simulate` would take it. */
  played(before, given) {
    const step = { ...this.stepAfter(before, given), reason: "", blamed: [], breaches: [] };
    if (step.assumption_broken !== false && step.restarts !== false && !(before && before.fallenBack)) {
      step.breaches = this.reasons.breaches(step);
    }
    this.settled(step, before ? before.number + 1 : 1);
    if (step.deviating && step.corrected.every((code, i) => code === step.design[i])) {
      return Object.assign(step, { reason: "an output is no number in its range" });
    }
    return step.deviating ? Object.assign(step, this.reasons.explain(step)) : step;
  }

  /** Takes a step at the cursor, in place of all later ones. */
  take(given) {
    this.change([...this.steps.slice(0, this.cursor), this.played(this.current, given)]);
  }

  /** Puts `steps` for the present ones, as one action that can be undone. */
  change(steps) {
    this.redoable = [{ steps, cursor: steps.length }];
    this.redo();
  }

  undo() {
    this.travel(this.undoable, this.redoable);
  }

  redo() {
    this.travel(this.redoable, this.undoable);
  }

  travel(from, to) {
    to.push({ steps: this.steps, cursor: this.cursor });
    Object.assign(this, from.pop());
  }

  /** The steps as a trace that `simulate` reads. A played step has the other columns empty. */
  csv() {
    // A spreadsheet would run a cell that starts like a formula.
    const defused = (text) =>
      (/^[=+@-]/.test(text) && text !== "-inf" && Number.isNaN(Number(text)) ? `'${text}` : text);
    const cell = (text) => (/[",;\t\r\n]/.test(text) ? `"${text.replace(/"/g, '""')}"` : text);
    const extras = this.data.run ? this.data.run.extras : [];
    const rows = this.steps.map((step) => [
      ...this.signals.map((signal, i) => textOf(signal, step.given[i])),
      ...(step.cells || extras.map(() => ""))]);
    return [[...this.signals, ...extras].map(({ name }) => name), ...rows]
      .map((row) => row.map(defused).map(cell).join(",") + "\n").join("");
  }
}
