// The panels beside the map: the verdict on a step, the deviations, and the design's controls.
/* global byId, html, svg, range, counted, numberOf, codeOf, textOf */
/* exported showVerdict, showDeviations, Controls */

const LISTED_DEVIATIONS = 200;

function verdictTable(signals, step) {
  const rows = signals.map((signal, i) => {
    if (!signal.output) return null;
    const [design, corrected] = [step.design[i], step.corrected[i]];
    const cells = [signal.name, textOf(signal, design), textOf(signal, corrected)];
    return html("tr", { class: design === corrected ? "" : "changed" },
      cells.map((text) => html("td", {}, text)));
  });
  const headings = ["output", "commanded", "sent"].map((text) => html("th", {}, text));
  return html("table", {}, html("tr", {}, headings), rows);
}

function showVerdict({ current: step, cursor, signals, data }) {
  const panel = byId("verdict");
  const atStake = step ? [...step.atStake, ...step.breaches] : [];
  for (const rule of document.querySelectorAll("#rules [data-name]")) {
    rule.classList.toggle("at-stake", atStake.includes(rule.dataset.name));
  }
  if (!step) {
    panel.className = "card";
    panel.replaceChildren(html("h2", {}, "Before the first step"), html("p", { class: "muted" },
      "You are the design. Command anything, and the shield passes it or corrects it."));
    return;
  }
  const outcome = step.deviating ? "corrected" : "passed";
  const tags = ["misstep", "recovering", "assumption_broken"].filter((flag) => step[flag])
    .map((flag) => html("span", { class: "tag" }, flag.replace("_", " ")));
  const extras = step.recorded ? data.run.extras : [];
  panel.className = `card ${outcome}`;
  panel.replaceChildren(html("h2", {}, html("span", {}, `Step ${cursor}: ${outcome}`), tags),
    verdictTable(signals, step), html("p", { id: "reason" }, step.reason),
    html("p", { class: "muted" }, extras.map((c) => `${c.name}: ${c.cells[cursor - 1]}`).join(", ")));
}

/** Lists those near the cursor, and marks all of them above the slider. */
function showDeviations({ steps, cursor, data, edited }, seek) {
  const numbers = range(steps.length).filter((i) => steps[i].deviating).map((i) => i + 1);
  const cut = data.run && !edited && data.run.length > steps.length;
  byId("counts").textContent =
    `${counted(numbers.length, "deviation")} in ${counted(steps.length, "step")}` +
    (cut ? `, the first of the trace's ${data.run.length}` : "");
  byId("marks").setAttribute("viewBox", `0 0 ${Math.max(1, steps.length)} 1`);
  byId("marks").replaceChildren(svg("path", { d: numbers.map((n) => `M${n},0v1`).join("") }));

  const list = byId("deviations");
  const hadFocus = list.contains(document.activeElement);
  const passed = numbers.filter((n) => n <= cursor).length;
  const first = Math.max(0, passed - LISTED_DEVIATIONS / 2);
  list.replaceChildren(...numbers.slice(first, first + LISTED_DEVIATIONS).map((n) => {
    const button = html("button", { "aria-current": n === cursor },
      html("b", {}, String(n)), html("span", {}, steps[n - 1].reason));
    button.addEventListener("click", () => seek(n));
    return html("li", {}, button);
  }));
  const chosen = list.querySelector("[aria-current=true]");
  if (!chosen) return;
  list.scrollTop = chosen.offsetTop - (list.clientHeight - chosen.offsetHeight) / 2;
  if (hadFocus) chosen.focus({ preventScroll: true });
}

/** An integer's field takes all that its bits can hold, so the reader can try a value out of range. */
function fieldFor(signal) {
  if (signal.kind === "boolean") return html("input", { type: "checkbox" });
  if (signal.kind !== "integer") {
    return html("select", {}, signal.names.map((name, code) => html("option", { value: code }, name)));
  }
  const min = signal.low < 0 ? -(2 ** (signal.width - 1)) : 0;
  return html("input", { type: "number", required: "", min, max: min + 2 ** signal.width - 1,
                         title: `${signal.low}..${signal.high}` });
}

/** The letter that the next step will take. */
class Controls {
  constructor(signals) {
    this.signals = signals;
    this.fields = signals.map(fieldFor);
    byId("controls").append(...signals.map((signal, i) => html("label", {},
      html("span", { class: "muted" }, signal.output ? "output" : "input"),
      html("code", {}, signal.name), this.fields[i])));
  }

  get letter() {
    return this.fields.map((field, i) =>
      codeOf(this.signals[i], Number(field.type === "checkbox" ? field.checked : field.value)));
  }

  set(i, code) {
    const [signal, field] = [this.signals[i], this.fields[i]];
    if (signal.kind === "boolean") field.checked = code !== 0;
    else if (signal.kind === "integer") field.value = numberOf(signal, code);
    else field.value = Math.min(code, signal.high);
  }

  /** Repeats the design's letter of `step`, or with none the values before the first step. */
  follow(step) {
    this.signals.forEach((signal, i) => {
      const resting = codeOf(signal, Math.max(signal.low, Math.min(signal.high, 0)));
      this.set(i, step ? step.design[i] : "from" in signal ? signal.from : resting);
    });
  }
}
