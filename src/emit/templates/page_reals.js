// From doubles to the shield's codes and back, as `RealPorts` does it. Outside this file a signal
// with `real` has, in place of a code, the 64 bits of its double.
/* global numberOf, codeOf, doubleOf, bitsOf */
/* exported readLetter, sentValue */

/** Each gives a code, and whether that stands for the number. `numbers` has each signal's. */
const REAL_READERS = {
  steps(signal, number) {
    const least = signal.low.startsWith("-") ? -(2 ** (signal.width - 1)) : 0;
    const most = least + 2 ** signal.width - 1;
    const steps = (number || 0) * signal.real.per / signal.real.size;
    if (!(least - 0.5 < steps && steps < most + 0.5)) return [steps < 0 ? least : most, false];
    return [Math.sign(steps) * Math.round(Math.abs(steps)), !Number.isNaN(number)];
  },

  input({ real: { tests } }, number, numbers) {
    const total = ({ terms, constant }) =>
      terms.reduce((sum, [i, factor]) => sum + factor * numbers[i], 0) + constant;
    let at = tests.length > 0 ? 0 : -1;
    while (at >= 0) at = total(tests[at].left) < total(tests[at].right) ? tests[at].yes : tests[at].no;
    return [-1 - at, true];
  },

  output({ real: { cells, nanCode } }, number) {
    const [, code = 0] = cells.findLast(([start]) => number >= start) || [];
    return [Number.isNaN(number) ? nanCode : code, true];
  },
};

/**
 * The `design` in codes, for the letter `given` after the step `before`. An input that is NaN is
 * `lost`, and has its last number among the `numbers`. An output with no code is `mended`.
 */
function readLetter(signals, before, given) {
  let lost = false;
  const numbers = signals.map(({ real, output }, i) => {
    const number = real && doubleOf(given[i]);
    if (output || !Number.isNaN(number)) return number;
    lost = true;
    return before ? before.numbers[i] : real.from;
  });
  const mended = [];
  const design = signals.map((signal, i) => {
    if (!signal.real) return given[i];
    const [code, fits] = REAL_READERS[signal.real.shape](signal, numbers[i], numbers);
    mended[i] = signal.output && !fits;
    return codeOf(signal, BigInt(code));
  });
  return { design, numbers, lost, mended };
}

/** What the shield's `code` stands for, where `number` had the code `design`. */
function sentValue(signal, code, design, number) {
  const { real } = signal;
  if (!real) return code;
  if (real.shape === "steps") return bitsOf(Number(numberOf(signal, code)) * real.size / real.per);
  if (code === design) return bitsOf(number);
  const [, low, high] = real.cases.findLast(([first]) => code >= first);
  const start = Number.isNaN(number) ? 0 : number;
  return bitsOf(start < low ? low : start > high ? high : start);
}
