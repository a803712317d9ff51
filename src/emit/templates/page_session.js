// Runs the shield, and keeps the steps so far.
/* global textOf */
/* exported Session */

/** Evaluates the same tables that the C header and the Python module hold. */
class Machine {
  constructor(program) {
    this.program = program;
    this.initial = program.registers.map((held) => held.initial);
    this.tables = program.tables.map(({ bytes, data }) => {
      const text = atob(data);
      const entries = new Uint32Array(text.length / bytes);
      for (let i = 0; i < text.length; ++i) {
        entries[Math.floor(i / bytes)] |= text.charCodeAt(i) << (8 * (i % bytes));
      }
      return entries;
    });
  }

  result({ key: fields, options, table, row }, values) {
    let key = 0;
    for (const [value, from, width, to] of fields) {
      key |= ((values[value] >> from) & ((1 << width) - 1)) << to;
    }
    if (options) return values[options[key]];
    if (table === undefined) return key;
    if (!row) return this.tables[table][key];
    const [value, first, width] = row;
    if (values[value] < first) return values[value];
    return this.tables[table][((values[value] - first) << width) | key];
  }

  /** The corrected letter, the flags and the next state. */
  answer(state, letter) {
    const { instructions, corrected, registers, flags } = this.program;
    const values = letter.concat(state);
    for (const instruction of instructions) values.push(this.result(instruction, values));
    const inputs = letter.slice(0, letter.length - corrected.length);
    const answer = {
      corrected: inputs.concat(corrected.map((value) => values[value])),
      state: registers.map((held) => values[held.next]),
    };
    for (const [name, value] of Object.entries(flags)) answer[name] = values[value] !== 0;
    answer.deviating = answer.corrected.some((code, i) => code !== letter[i]);
    return answer;
  }
}

/** The state of a rule's automaton after `letter`; null once the rule is broken. */
function successor(rule, state, letter) {
  if (state === null) return null;
  let node = rule.states[state][0];
  while (node !== null && node >= 0) {
    const [signal, bit, low, high] = rule.nodes[node];
    node = (letter[signal] >> bit) & 1 ? high : low;
  }
  return node === null ? null : rule.states[state][-node];
}

function brokenBy(rules, states, letter) {
  return rules
    .filter((rule, i) => states[i] !== null && successor(rule, states[i], letter) === null)
    .map((rule) => rule.name);
}

function reasonFor(step) {
  const parts = [];
  if (step.breaches.length > 0) parts.push(`breaks the assumption ${step.breaches.join(", ")}`);
  if (step.deviating && step.allowed) {
    parts.push("catching up, to where the design can take over");
  } else if (step.deviating && step.atStake.length > 0) {
    parts.push(`would break ${step.atStake.join(", ")}`);
  } else if (step.deviating) {
    parts.push("after it, the rules could no longer be guaranteed");
  }
  return parts.join("; ");
}

class Session {
  constructor(data) {
    this.data = data;
    this.signals = data.signals;
    this.machine = new Machine(data.program);
    this.start = {
      state: this.machine.initial,
      rules: data.rules.map(() => 0),
      assumptions: data.assumptions.map(() => 0),
    };
    this.restore();
  }

  /** The step that was taken last at the cursor, which counts steps; none at 0. */
  get current() {
    return this.steps[this.cursor - 1];
  }

  /** Goes back to the trace that the page came with, if any. */
  restore() {
    this.steps = [];
    this.cursor = 0;
    const { letters = [], reasons } = this.data.run || {};
    letters.forEach((letter, i) => {
      Object.assign(this.take(letter), { reason: reasons[i], recorded: true });
    });
    this.edited = false;
  }

  /** Drops the steps after the first `count`. */
  keep(count) {
    this.steps.length = this.cursor = count;
    this.edited = true;
  }

  /** What the shield would answer at the cursor. */
  preview(letter) {
    return this.machine.answer((this.current || this.start).state, letter);
  }

  /** Takes a step at the cursor, in place of all later ones. */
  take(design) {
    const { rules, assumptions } = this.data;
    const before = this.current || this.start;
    const step = { design, ...this.preview(design) };
    step.atStake = step.deviating ? brokenBy(rules, before.rules, design) : [];
    step.breaches = brokenBy(assumptions, before.assumptions, step.corrected);
    step.reason = reasonFor(step);
    step.rules = rules.map((rule, i) => successor(rule, before.rules[i], step.corrected));
    step.assumptions = assumptions.map(
      (rule, i) => successor(rule, before.assumptions[i], step.corrected));
    this.keep(this.cursor);
    this.cursor = this.steps.push(step);
    return step;
  }

  /** The steps as a trace that `simulate` reads. */
  csv() {
    // A spreadsheet would run a cell that starts like a formula.
    const defused = (text) => (/^[=+@-]/.test(text) && !/^-\d+$/.test(text) ? `'${text}` : text);
    const cell = (text) => (/[",;\t\r\n]/.test(text) ? `"${text.replace(/"/g, '""')}"` : text);
    const rows = this.steps.map((step) => this.signals.map((s, i) => textOf(s, step.design[i])));
    return [this.signals.map((signal) => signal.name), ...rows]
      .map((row) => row.map(defused).map(cell).join(",") + "\n").join("");
  }
}
