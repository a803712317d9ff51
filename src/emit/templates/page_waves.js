// Draws the steps around the cursor as waveforms.
/* global svg, range, shortened, textOf */
/* exported WaveView */

const WAVE_ROW = 25;
const CHARACTER_WIDTH = 7.3;
const NAME_LINE = 15;

/** Each output is followed by its corrected twin. Then come the flags, variables and counters. */
function waveRows({ signals, suffix, circuit, observers }) {
  const rows = signals.flatMap((signal, i) => {
    const row = (name, kind, side) => ({ name, kind, signal, code: (step) => step[side][i] });
    if (!signal.output) return [row(signal.name, "input", "given")];
    const changed = (step) => step.changed[i];
    return [{ ...row(signal.name, "design", "given"), changed },
            row(signal.name + suffix, "safe", "sent")];
  });
  const others = (list, kind, member, typeOf) => list.map(
    (one, i) => ({ name: one.name, kind, signal: typeOf(one), code: (step) => step[member][i] }));
  const flags = others(circuit.flags, "flag", "flags", () => ({ kind: "boolean" }));
  return rows.concat(flags, others(observers.variables, "memory", "variables", (variable) => variable),
    others(observers.counters, "memory", "counters", () => ({ kind: "integer", low: "0" })));
}

function longestOf(texts) {
  return texts.reduce((most, text) => Math.max(most, text.length), 0);
}

class WaveView {
  /** `seek(step)` is called when the reader clicks a step. */
  constructor(session, element, seek) {
    Object.assign(this, { session, element, first: 0, rows: waveRows(session.data) });
    const values = session.signals.flatMap((s) => (s.real ? ["-00.000"] : [...s.names, s.low, s.high]));
    this.cell = Math.max(36, Math.min(10, longestOf(values)) * CHARACTER_WIDTH + 14);
    element.addEventListener("click", (event) => {
      const x = event.clientX - element.getBoundingClientRect().left - this.left;
      if (x >= 0) seek(this.first + Math.floor(x / this.cell) + 1);
    });
  }

  /** The stretches of equal codes, as {code, start, end} in pixels. */
  stretches(row, steps) {
    const stretches = [];
    steps.forEach((step, i) => {
      const code = row.code(step);
      const start = this.left + i * this.cell;
      if (i === 0 || code !== row.code(steps[i - 1])) stretches.push({ code, start });
      stretches[stretches.length - 1].end = start + this.cell;
    });
    return stretches;
  }

  drawRow(row, steps) {
    const [top, middle, bottom] = [4, WAVE_ROW / 2, WAVE_ROW - 4];
    const box = (kind, x, width) => svg("rect", { class: kind, x, width, y: top, height: bottom - top });
    const shapes = [];
    steps.forEach((step, i) => {
      if (row.changed && row.changed(step)) {
        shapes.push(box("changed", this.left + i * this.cell, this.cell));
      }
    });
    let d = "";
    for (const { code, start, end } of this.stretches(row, steps)) {
      if (row.signal.kind === "boolean") {
        d += `${d ? "L" : "M"}${start},${code ? top : bottom}H${end}`;
        if (code) shapes.push(box("high", start, end - start));
        continue;
      }
      d += `M${start},${middle}L${start + 4},${top}H${end - 4}L${end},${middle}`;
      d += `L${end - 4},${bottom}H${start + 4}Z`;
      const text = textOf(row.signal, code);
      shapes.push(svg("text", { class: "value", x: (start + end) / 2, y: middle },
        svg("title", {}, text), shortened(text, Math.floor((end - start - 8) / CHARACTER_WIDTH))));
    }
    return [...shapes, svg("path", { d })];
  }

  /** A name is never cut. One that does not fit on the left goes above its row, on one line or more. */
  drawRows(steps) {
    const perLine = Math.max(1, Math.floor(this.element.clientWidth / CHARACTER_WIDTH));
    let top = WAVE_ROW;
    const rows = this.rows.map((row) => {
      const letters = [...row.name];
      const above = this.fitsLeft(row.name) ? 0 : Math.ceil(letters.length / perLine);
      const lines = range(above).map((i) => svg("tspan", { x: 0, y: (i - above + 0.7) * NAME_LINE },
        letters.slice(i * perLine, (i + 1) * perLine).join("")));
      top += above * NAME_LINE + WAVE_ROW;
      return svg("g", { class: row.kind, transform: `translate(0,${top - WAVE_ROW})` },
        svg("text", { class: "name", y: WAVE_ROW / 2 }, above > 0 ? lines : row.name),
        this.drawRow(row, steps));
    });
    this.element.setAttribute("height", top);
    return rows;
  }

  fitsLeft(name) {
    return name.length * CHARACTER_WIDTH <= 0.4 * this.element.clientWidth;
  }

  show() {
    const { steps, cursor } = this.session;
    const names = this.rows.map((row) => row.name).filter((name) => this.fitsLeft(name));
    this.left = longestOf(["step", ...names]) * CHARACTER_WIDTH + 14;
    const room = Math.max(1, Math.floor((this.element.clientWidth - this.left - 1) / this.cell));
    // The window moves only when the cursor leaves it, so that a clicked step stays put.
    if (cursor <= this.first || cursor > this.first + room) this.first = cursor - Math.ceil(room / 2);
    this.first = Math.max(0, Math.min(this.first, steps.length - room));
    const shown = steps.slice(this.first, this.first + room);

    const x = (i) => this.left + i * this.cell;
    const numbers = range(room).map(
      (i) => svg("text", { class: "value", x: x(i + 0.5), y: WAVE_ROW / 2 }, String(this.first + i + 1)));
    this.element.replaceChildren(
      svg("rect", { class: "cursor", x: x(cursor - 1 - this.first), width: cursor > 0 ? this.cell : 0,
                    height: "100%", rx: 4 }),
      svg("g", {}, svg("text", { y: WAVE_ROW / 2 }, "step"), numbers),
      ...this.drawRows(shown));
  }
}
