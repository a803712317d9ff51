// The panels beside the map: the verdict on a step, the marks on the rules, and the deviations.
/* global byId, html, svg, counted, listed, textOf */
/* exported showVerdict, markRules, showDeviations */

const LISTED_DEVIATIONS = 200;
const STEP_TERMS = {
  reset: "the shield was reset before this step",
  lost: "an input is NaN, and is read as its last number",
  misstep: "an output that no design which keeps the rules could give here",
  recovering: "after a misstep, the shield may change even outputs that are not wrong",
};

function tableOf(id, headings, rows) {
  if (rows.length === 0) return null;
  return html("table", { id }, html("tr", {}, headings.map((text) => html("th", {}, text))),
    rows.map(({ cells, ...attributes }) => html("tr", attributes, cells.map((c) => html("td", {}, c)))));
}

function outputTable(signals, step) {
  const rows = signals.flatMap((signal, i) => (signal.output ? [{
    class: step.changed[i] ? "changed" : "",
    cells: [signal.name, textOf(signal, step.given[i]), textOf(signal, step.sent[i])],
  }] : []));
  // Among many outputs, the changed ones must not be out of sight.
  if (rows.length > 6) rows.sort((a, b) => b.class.length - a.class.length);
  return tableOf("outputs", ["output", "commanded", "sent"], rows);
}

/** The latches, the variables, and the counters that are running. */
function memoryTable({ variables, counters }, step) {
  return tableOf("memory", ["name", "value", "what it is"], [
    ...[...step.latches].map(([name, bit]) => [name, bit ? "true" : "false", "latch"]),
    ...variables.map((variable, i) => [variable.name, textOf(variable, step.variables[i]), "variable"]),
    ...counters.flatMap(({ name, holds }, i) =>
      (step.counters[i] ? [[name, String(step.counters[i]), holds || "counter"]] : [])),
  ].map((cells) => ({ cells })));
}

/** How long each goal has waited, counting this step. */
function goalTable(goals, step) {
  return tableOf("goals", ["goal", "has waited", "patience", "state"], goals.map(({ name, patience }, i) => {
    const { waited, served } = step.goals[i];
    const state = waited === 0 ? "met" : served ? "being served" : waited > patience ? "overdue" : "waiting";
    const cells = [name, String(waited), String(patience), state];
    return { class: waited > patience ? "changed" : "", cells };
  }));
}

function breachText({ breaches }) {
  if (breaches.length === 0) return "an assumption";
  return `the assumption${breaches.length === 1 ? "" : "s"} ${listed(breaches)}`;
}

/** What went wrong in a step that `isBreach`. */
function troubleText(step, verb) {
  if (!step.restarts || step.before || step.breaches.length > 0) return `${verb} ${breachText(step)}`;
  return `${verb === "broke" ? "started" : "starts"} where the rules cannot be kept`;
}

function lapseText(step, lapsed) {
  const breach = step.fallenBack || step;
  const cause = breach === step ? `This step ${troubleText(step, "breaks")}. `
    : `Step ${breach.number} ${troubleText(breach, "broke")}. `;
  if (!step.fallenBack) return `${step.isBreach ? cause : ""}The shield restarts, and keeps all rules again.`;
  const broken = lapsed.filter((name) => step.brokenAt.get(name) === step.number);
  return cause + (step.restarts ? "The restart fails. " : "") +
    (lapsed.length > 0 ? `No longer kept: ${listed(lapsed)}.` : "All rules are still kept.") +
    (broken.length > 0 ? ` What is sent now breaks ${listed(broken)}.` : "");
}

function showVerdict(session) {
  const { current: step, signals, data } = session;
  const panel = byId("verdict");
  if (!step) {
    panel.className = "card";
    panel.replaceChildren(html("h2", {}, "Before the first step"), html("p", { class: "muted" },
      "You are the design. Command anything, and the shield passes it or corrects it."));
    return;
  }
  const lapsed = session.lapsed(step);
  const [tone, outcome] = step.deviating ? ["corrected", "corrected"]
    : lapsed.length > 0 ? ["unguarded", "unchanged, with rules lapsed"] : ["passed", "passed"];
  const terms = Object.entries(STEP_TERMS)
    .filter(([term]) => term !== "misstep" || data.goals.length === 0 || !step.allowed)
    .filter(([term]) => step[term] && (term !== "recovering" || data.kind !== "permissive"))
    .map(([term, meaning]) => html("li", {}, html("span", { class: "tag" }, term), ` ${meaning}`));
  const cells = (step.cells || []).map((cell, i) => `${data.run.extras[i].name}: ${cell}`);
  panel.className = `card ${tone}`;
  panel.replaceChildren(html("div", {},
    html("h2", {}, `Step ${step.number}: ${outcome}`), html("p", { id: "reason" }, step.reason),
    step.fallenBack || step.restarts ? html("p", { id: "lapse" }, lapseText(step, lapsed)) : null,
    outputTable(signals, step), html("ul", { class: "terms" }, terms),
    goalTable(data.goals, step), memoryTable(data.observers, step),
    html("p", { class: "muted" }, cells.join(", "))));
}

/** The style sheet shows each `data-note` beside its rule's name. */
function markRules(session) {
  const { current: step, data } = session;
  const atStake = new Set(step ? [...step.blamed, ...step.breaches] : []);
  const lapsed = new Set(session.lapsed(step));
  const notes = new Map(data.fallback.map((name) => [name, "fallback: kept whatever the inputs"]));
  for (const name of lapsed) {
    notes.set(name, step.brokenAt.has(name) ? `lapsed, broken in step ${step.brokenAt.get(name)}` : "lapsed");
  }
  for (const name of step && step.fallenBack ? step.fallenBack.breaches : []) {
    notes.set(name, `broken in step ${step.fallenBack.number}`);
  }
  for (const rule of document.querySelectorAll("#rules [data-name]")) {
    const { name } = rule.dataset;
    rule.classList.toggle("at-stake", atStake.has(name));
    rule.classList.toggle("lapsed", lapsed.has(name));
    rule.firstChild.dataset.note = notes.get(name) || "";
  }
}

/** Lists the deviations and broken assumptions near the cursor, and marks all above the slider. */
function showDeviations({ steps, cursor, data, edited }, seek) {
  const isBreach = (step) => step.isBreach;
  const deviations = steps.filter((step) => step.deviating);
  const cut = data.run && !edited && data.run.length > steps.length;
  byId("counts").textContent =
    `${counted(deviations.length, "deviation")} in ${counted(steps.length, "step")}` +
    (cut ? `, the first of the trace's ${data.run.length}` : "");
  const marks = (kind, some) => svg("path", { class: kind, d: some.map((s) => `M${s.number},0v1`).join("") });
  byId("marks").setAttribute("viewBox", `0 0 ${Math.max(1, steps.length)} 1`);
  byId("marks").replaceChildren(marks("", deviations), marks("breach", steps.filter(isBreach)));

  const events = steps.filter((step) => step.deviating || isBreach(step));
  const passed = events.filter((step) => step.number <= cursor).length;
  const first = Math.max(0, Math.min(passed - LISTED_DEVIATIONS / 2, events.length - LISTED_DEVIATIONS));
  const shown = events.slice(first, first + LISTED_DEVIATIONS);
  byId("window").textContent = shown.length === events.length ? ""
    : `Only those of steps ${shown[0].number} to ${shown[shown.length - 1].number} are listed. ` +
      "The list follows the slider.";

  const list = byId("deviations");
  const hadFocus = list.contains(document.activeElement);
  list.replaceChildren(...shown.map((step) => {
    const text = [isBreach(step) && troubleText(step, "breaks"), step.reason].filter(Boolean).join("; ");
    const button = html("button", { "aria-current": step.number === cursor },
      html("b", {}, String(step.number)), html("span", {}, text));
    button.addEventListener("click", () => seek(step.number));
    return html("li", { class: isBreach(step) ? "breach" : "" }, button);
  }));
  const chosen = list.querySelector("[aria-current=true]");
  if (!chosen) return;
  list.scrollTop = chosen.offsetTop - (list.clientHeight - chosen.offsetHeight) / 2;
  if (hadFocus) chosen.focus({ preventScroll: true });
}
