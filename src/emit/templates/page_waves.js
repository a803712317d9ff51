// Draws the steps around the cursor as waveforms.
/* global svg, range, shortened, textOf */
/* exported WaveView */

const WAVE_ROW = 25;
const CHARACTER_WIDTH = 7.3;

/** Each output is followed by its corrected twin, and the flags come last. */
function waveRows({ signals, suffix, program }) {
  const rows = signals.flatMap((signal, i) => {
    const row = (name, kind, side) => ({ name, kind, signal, code: (step) => step[side][i] });
    if (!signal.output) return [row(signal.name, "input", "design")];
    const changed = (step) => step.design[i] !== step.corrected[i];
    return [{ ...row(signal.name, "design", "design"), changed },
            row(signal.name + suffix, "safe", "corrected")];
  });
  const flags = ["deviating", "recovering", "assumption_broken"]
    .filter((name) => name === "deviating" || name in program.flags)
    .map((name) => ({ name, kind: "flag", signal: { kind: "boolean" }, code: (s) => Number(s[name]) }));
  return rows.concat(flags);
}

class WaveView {
  /** `seek(step)` is called when the reader clicks a step. */
  constructor(session, element, seek) {
    Object.assign(this, { session, element, first: 0, rows: waveRows(session.data) });
    const longest = (texts) => texts.reduce((most, text) => Math.max(most, text.length), 0);
    const values = session.signals.flatMap((s) => [...s.names, String(s.low), String(s.high)]);
    this.left = Math.min(20, longest(this.rows.map((row) => row.name))) * CHARACTER_WIDTH + 14;
    this.cell = Math.max(36, Math.min(10, longest(values)) * CHARACTER_WIDTH + 14);
    element.setAttribute("height", (this.rows.length + 1) * WAVE_ROW);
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
    const shapes = [svg("text", { y: middle }, svg("title", {}, row.name), shortened(row.name, 20))];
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

  show() {
    const { steps, cursor } = this.session;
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
      ...this.rows.map((row, i) => svg("g",
        { class: row.kind, transform: `translate(0,${(i + 1) * WAVE_ROW})` }, this.drawRow(row, shown))));
  }
}
