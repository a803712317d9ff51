// Why the shield deviates, in the words of `simulate`. It follows src/explain/reasons.cpp, and asks
// the questions of src/emit/page_watchers.hpp. An answer is undefined where that was too large.
/* global Machine, range, listed, numberOf, codeOf, clamped */
/* exported Reasons */

class AutomatonWatcher {
  constructor({ nodes, states }) {
    Object.assign(this, { nodes, states, initial: 0 });
  }

  /** Null once it has refused a letter. */
  after(state, letter) {
    if (state === null) return null;
    let node = this.states[state][0];
    while (node !== null && node >= 0) {
      const [signal, bit, low, high] = this.nodes[node];
      node = (letter[signal] >> BigInt(bit)) & 1n ? high : low;
    }
    return node === null ? null : this.states[state][-node];
  }

  objects(state, letter) {
    return this.after(state, letter) === null;
  }

  /** A part with automata assumes nothing, or takes no restarts. */
  lapsed(state) {
    return state;
  }
}

class ModuleWatcher {
  constructor(module) {
    this.machine = new Machine(module);
    this.initial = this.machine.initial;
  }

  after(state, letter) {
    return this.machine.stateAfter(this.machine.values(state, letter));
  }

  lapsed(state) {
    return this.machine.lapsed(state);
  }

  objects(state, letter, word) {
    if (state !== this.state || letter !== this.letter) {
      Object.assign(this, { state, letter, values: this.machine.values(state, letter) });
    }
    return this.values[word] !== 0n;
  }
}

/** One part in one step. Indices are the part's own. */
class PartStep {
  constructor(part, states, step) {
    Object.assign(this, { part, states, tracker: part.tracker });
    this.corrected = part.letterOf(step, "corrected");
    this.design = part.letterOf(step, "design");
    this.deviates = this.design.some((code, i) => code !== this.corrected[i]);
    this.games = (step.fallenBack && part.tracker.fallback) || part.tracker.games;
    this.seeksRestart = step.restartFails && part.assumptions.length > 0;
    this.spare = [];
    if (!part.tracker.symbolic) return;
    // Observers take each output to name a value.
    this.design = this.design.map((code, i) => {
      const signal = part.signals[i];
      if (!signal.output || signal.kind === "bits") return code;
      const nearest = codeOf(signal, clamped(signal, numberOf(signal, code)));
      if (nearest !== code) this.spare.push(signal.name);
      return nearest;
    });
  }

  ask(question, letter) {
    if (!question) return undefined;
    const [watcher, word] = question;
    return this.part.watchers[watcher].objects(this.states[watcher], letter, word);
  }

  isWrong() {
    return "wrong" in this.tracker ? this.ask(this.tracker.wrong, this.design) : true;
  }

  /** Of a part whose outputs may have been changed for the sake of others. */
  isAtFault(isInForce) {
    const { rules } = this.part;
    const inForce = range(rules.length).filter((rule) => isInForce(rules[rule].name));
    if (inForce.some((rule) => this.breaks(rule))) return true;
    const written = inForce.filter((rule) => rules[rule].written);
    return !this.tracker.pairwise && written.length > 0 && this.loses(written) !== false;
  }

  breaks(rule) {
    return this.spare.includes(this.part.rules[rule].validates) ||
      this.ask(this.tracker.rules[rule], this.design);
  }

  /** Of written rules, beside those of the types and the maps. */
  loses(rules) {
    if (this.spare.length > 0) return true;
    const game = this.games.find((one) => String(one.rules) === String(rules));
    return game && this.ask(game.question, this.design);
  }

  /** As few of `suspects` as are still lost; all of them together are. Undefined if none is known. */
  jointCulprits(suspects) {
    let isExact = true;
    const loses = (some) => {
      const answer = some.length === suspects.length || this.loses(some);
      if (answer === undefined) isExact = false;
      return answer;
    };
    let rules = [];
    while (!loses(rules)) rules.push(suspects[rules.length]);
    for (const dropped of [...rules].reverse()) {
      const others = rules.filter((rule) => rule !== dropped);
      if (loses(others)) rules = others;
    }
    if (isExact) return rules;
    return this.games.map((game) => game.rules).find((some) => some.length > 0 && this.loses(some));
  }

  findOffence(isInForce, findings, hasGoals = false) {
    const { rules } = this.part;
    const inForce = range(rules.length).filter((rule) => isInForce(rules[rule].name));
    const broken = inForce.filter((rule) => this.breaks(rule));
    const suspects = inForce.filter((rule) => rules[rule].written && !broken.includes(rule));
    const doomed = this.loses([]) === false ? suspects.filter((rule) => this.loses([rule])) : [];
    const names = (some) => some.map((rule) => rules[rule].name);
    findings.broken.push(...names(broken));
    findings.doomed.push(...names(doomed));
    if (broken.length + doomed.length > 0) return;
    if (this.seeksRestart && !this.loses(suspects)) {
      findings.hastensRestart = true;
      return;
    }
    if (hasGoals && (this.loses(suspects) ?? (suspects.length > 0)) === false) {
      findings.givenUp.push(this.part.goals);
      return;
    }
    const joint = this.isWrong() && this.jointCulprits(suspects);
    if (joint) findings.joint.push(names(joint));
    else findings.isVague = true;
  }
}

function isSafeCorrection(signal, sent, design) {
  if (!("safe" in signal) || sent === design) return true;
  const [safe, given, value] = [BigInt(signal.safe), numberOf(signal, design), numberOf(signal, sent)];
  return signal.kind === "integer" ? (value - given) * (value - safe) <= 0n : value === safe;
}

class Reasons {
  constructor(data) {
    this.data = data;
    const places = new Map(data.signals.map((signal, i) => [signal.name, i]));
    const rules = new Map(data.observers.rules.map((rule) => [rule.name, rule]));
    const watchers = data.trackers.map((tracker) => tracker.watchers.map(
      (one) => (tracker.symbolic ? new ModuleWatcher(one) : new AutomatonWatcher(one))));
    this.parts = data.parts.map((part) => ({
      ...part,
      tracker: data.trackers[part.tracker],
      watchers: watchers[part.tracker],
      rules: part.rules.map((name) => rules.get(name)),
      signals: part.signals.map((name) => data.signals[places.get(name)] || { name }),
      letterOf: (step, side) => part.signals.map(
        (name) => (places.has(name) ? step[side][places.get(name)] : step.latches.get(name))),
    }));
    this.vehicles = new Set(data.parts.filter((part) => data.trackers[part.tracker].pairwise)
      .flatMap((part) => part.signals));
  }

  /** The watchers' states after `last`. They are worked out only when a step is played from there. */
  statesAfter(last) {
    const pending = [];
    let known = last;
    for (; known && !known.watched; known = known.before) pending.push(known);
    let states = known ? known.watched : this.parts.map((part) => part.watchers.map((w) => w.initial));
    for (const step of pending.reverse()) {
      states = this.restarted(states, step).map((own, p) => {
        const letter = this.parts[p].letterOf(step, "corrected");
        return own.map((state, w) => this.parts[p].watchers[w].after(state, letter));
      });
    }
    if (last) last.watched = states;
    return states;
  }

  /** The states from which `step` is taken. */
  restarted(states, step) {
    if (!step.restarts) return states;
    return states.map((own, p) => own.map((state, w) => this.parts[p].watchers[w].lapsed(state)));
  }

  partSteps(step, states = this.restarted(this.statesAfter(step.before), step)) {
    return this.parts.map((part, p) => new PartStep(part, states[p], step));
  }

  /** The assumptions that the step breaks, or else those whose breach it makes certain. */
  breaches(step) {
    const parts = this.partSteps(step, this.statesAfter(step.before));
    const found = (kind) => new Set(parts.flatMap((one) => one.part.assumptions.filter(
      (_, i) => one.ask((one.tracker[kind] || [])[i], one.corrected))));
    const names = [found("assumptions"), found("foreseen")].find((some) => some.size > 0) || new Set();
    return this.data.observers.assumptions.map(({ name }) => name).filter((name) => names.has(name));
  }

  /** The `reason` of a step that deviates, and the rules that it has `blamed`. */
  explain(step) {
    const findings = {
      broken: [], doomed: [], joint: [], givenUp: [], overdue: [], preferences: [], yielded: [],
    };
    const isInForce = (name) => !step.fallenBack || this.data.fallback.includes(name);
    for (const one of this.partSteps(step).filter(({ deviates }) => deviates)) {
      const goals = step.goals.filter(({ name }) => one.part.goals.includes(name));
      if (goals.length > 0) {
        findings.preferences.push(...one.part.preferences);
        findings.overdue.push(...goals.filter(({ served }) => served));
        if (!goals[0].allowed) one.findOffence(isInForce, findings, !step.fallenBack);
        continue;
      }
      if (this.vehicles.size > 0 && !one.isAtFault(isInForce)) {
        if (!one.tracker.pairwise) findings.yielded.push(...one.part.signals.map(({ name }) => name));
        continue;
      }
      const isWrong = !step.allowed && one.isWrong() !== false;
      if (isWrong) one.findOffence(isInForce, findings);
      // An output can be plausible, and yet wrong where the shield has taken the system.
      if (!isWrong || (!step.misstep && !step.fallenBack)) findings.catchesUp = true;
      findings.preferences.push(...one.part.preferences);
    }
    return this.inWords(findings, step);
  }

  inWords(findings, step) {
    const { catchesUp, hastensRestart, broken, doomed, joint, isVague, preferences, yielded } = findings;
    const { givenUp, overdue } = findings;
    const { observers, signals } = this.data;
    const clauses = catchesUp ? ["catching up"] : [];
    if (hastensRestart) clauses.push("making for a restart");
    const say = (before, names, after = "") => {
      if (names.length > 0) clauses.push(before + listed(names) + after);
    };
    const inOrder = (names) => observers.rules.map(({ name }) => name).filter((n) => names.includes(n));
    say("would break ", inOrder(broken));
    say("would make ", inOrder(doomed), " impossible to keep");
    for (const names of joint) {
      say("would make ", names, ` impossible to keep${names.length === 1 ? "" : " together"}`);
    }
    const blamed = inOrder([...broken, ...doomed, ...joint.flat()]);
    if (isVague && blamed.length === 0) {
      clauses.push("would make the rules impossible to keep; simulate can tell which");
    }
    say("", signals.filter(({ name }, i) => this.vehicles.has(name) && yielded.includes(name) &&
      step.corrected[i] !== step.design[i]).map(({ name }) => name), " had to give way");
    for (const names of givenUp) {
      say("would make ", names, ` impossible to meet${names.length === 1 ? "" : " together"}`);
    }
    const late = step.goals.filter((goal) => overdue.includes(goal)).map(({ name }) => name);
    const isOne = late.length === 1;
    say(isOne ? "the goal " : "the goals ", late, isOne ? " is overdue" : " are overdue");
    blamed.push(...new Set([...givenUp.flat(), ...late]));
    const missed = step.unmet.filter((name) => preferences.includes(name));
    say(missed.length === 1 ? "the preference " : "the preferences ", missed, " had to give way");
    const unsafe = signals.filter((signal, i) => !isSafeCorrection(signal, step.corrected[i], step.design[i]))
      .map(({ name }) => name);
    say(unsafe.length === 1 ? "the safe value of " : "the safe values of ", unsafe, " had to give way");
    return { reason: clauses.join("; "), blamed };
  }
}
