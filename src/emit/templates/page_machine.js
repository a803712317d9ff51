// Runs a module of words. Every value is an unsigned BigInt.
/* exported Machine */

function entriesOf({ bytes, data }) {
  const text = atob(data);
  const entries = new Uint32Array(text.length / bytes);
  for (let i = 0; i < text.length; ++i) {
    entries[Math.floor(i / bytes)] |= text.charCodeAt(i) << (8 * (i % bytes));
  }
  return entries;
}

/** Follows a chain of flat tables, each of which reads several of the operands. */
function lookedUp(links, operands, values) {
  let row = 0;
  for (const { reads, first, entries } of links) {
    if (row < first) continue;
    let key = row - first;
    for (let i = reads.length; i-- > 0;) key = key * 2 + (values[operands[reads[i]]] ? 1 : 0);
    row = entries[key];
  }
  return BigInt(row);
}

/** From one waypoint to another, or the number of waypoints if there is no way. */
function fewestLegs({ starts, ends }, from, to) {
  const count = starts.length - 1;
  if (from >= count || to >= count) return count;
  const legs = new Uint32Array(count).fill(count);
  legs[from] = 0;
  const queue = [from];
  for (const here of queue) {
    if (here === to) break;
    for (let leg = starts[here]; leg < starts[here + 1]; ++leg) {
      if (legs[ends[leg]] !== count) continue;
      legs[ends[leg]] = legs[here] + 1;
      queue.push(ends[leg]);
    }
  }
  return legs[to];
}

/** Each takes a word and its machine, and gives a function of the values, the inputs and the state. */
const OPERATORS = {
  const: ({ index }, { constants }) => () => constants[index],
  in: ({ index }) => (v, inputs) => inputs[index] || 0n,
  reg: ({ index }) => (v, inputs, state) => state[index],
  slice: ({ a, index, mask }) => {
    const shift = BigInt(index);
    return (v) => (v[a] >> shift) & mask;
  },
  cat: ({ operands }, { widths }) => (v) =>
    operands.reduceRight((whole, id) => (whole << BigInt(widths[id])) | v[id], 0n),
  zext: ({ a }) => (v) => v[a],
  sext: ({ a, mask }, { widths }) => (v) => BigInt.asIntN(widths[a], v[a]) & mask,
  not: ({ a, mask }) => (v) => v[a] ^ mask,
  and: ({ a, b }) => (v) => v[a] & v[b],
  or: ({ a, b }) => (v) => v[a] | v[b],
  xor: ({ a, b }) => (v) => v[a] ^ v[b],
  add: ({ a, b, mask }) => (v) => (v[a] + v[b]) & mask,
  sub: ({ a, b, mask }) => (v) => (v[a] - v[b]) & mask,
  mul: ({ a, b, mask }) => (v) => (v[a] * v[b]) & mask,
  div: ({ a, b }) => (v) => v[a] / v[b],
  eq: ({ a, b }) => (v) => (v[a] === v[b] ? 1n : 0n),
  lt: ({ a, b }) => (v) => (v[a] < v[b] ? 1n : 0n),
  slt: ({ a, b }, { widths }) => (v) =>
    (BigInt.asIntN(widths[a], v[a]) < BigInt.asIntN(widths[a], v[b]) ? 1n : 0n),
  if: ({ a, b, c }) => (v) => (v[a] ? v[b] : v[c]),
  table: ({ index, operands, mask }, { tables }) => (v) => lookedUp(tables[index], operands, v) & mask,
  search: ({ index, a, b, c }, { networks }) => (v) =>
    (v[a] ? BigInt(fewestLegs(networks[index], Number(v[b]), Number(v[c]))) : 0n),
};

class Machine {
  constructor({ words, constants, registers, tables, networks }) {
    this.networks = networks;
    this.widths = words.map(([, width]) => width);
    this.constants = constants.map(BigInt);
    this.tables = tables.map((links) => links && links.map((l) => ({ ...l, entries: entriesOf(l) })));
    this.initial = registers.map((held) => BigInt(held.initial));
    this.lapses = registers.map((held) => ("lapse" in held ? BigInt(held.lapse) : undefined));
    this.nexts = registers.map((held) => held.next);
    this.words = words.map(([operator, width, index, ...operands]) => {
      const [a, b, c] = operands;
      return OPERATORS[operator]({ index, operands, a, b, c, mask: (1n << BigInt(width)) - 1n }, this);
    });
  }

  /** The value of each word in one step. Inputs that are not given are 0. */
  values(state, inputs) {
    const values = [];
    for (const word of this.words) values.push(word(values, inputs, state));
    return values;
  }

  /** The state as a restart leaves it. */
  lapsed(state) {
    return state.map((value, i) => (this.lapses[i] === undefined ? value : this.lapses[i]));
  }

  stateAfter(values) {
    return this.nexts.map((word) => values[word]);
  }
}
