// What the page says of the shield itself: its kind, its figures and its parts.
/* global byId, html, counted, listed */
/* exported showAbout */

const KINDS = {
  "admissible": "after a wrong output, hands control back to the design as soon as it can",
  "k-stabilizing": "hands control back within k steps of a misstep, unless another one follows",
  "permissive": "changes an output only when that very output is wrong",
};

/** Each with its meaning. */
function figuresOf({ kind, k, l, parts, goals }) {
  return [
    [kind, KINDS[kind] + (goals.length > 0 ? ", or a goal is overdue" : "")],
    k !== undefined && [`k = ${k}`, `a recovery ends within ${counted(k, "step")} of the latest misstep`],
    l !== undefined && [`l = ${l}`,
      `if design and environment help, a recovery that can end takes at most ${counted(l, "step")}`],
    parts.length > 1 && [counted(parts.length, "part"), "groups of rules, each shielded on its own"],
    parts.length === 1 && parts[0].states !== null &&
      [counted(parts[0].states, "state"), "the situations that the rules tell apart"],
  ].filter(Boolean);
}

function partList({ parts, signals }) {
  const outputs = new Set(signals.filter(({ output }) => output).map(({ name }) => name));
  return html("ol", { id: "parts" }, parts.map((part) => html("li", {},
    html("code", {}, listed(part.signals.filter((name) => outputs.has(name))) || "no output"),
    `: ${listed([...part.rules, ...part.goals]) || "no rule"}`,
    html("span", { class: "muted" }, part.states === null ? "" : ` (${counted(part.states, "state")})`))));
}

function showAbout(data) {
  byId("figures").append(...figuresOf(data).map(
    ([figure, meaning]) => html("li", {}, html("span", { class: "tag" }, figure), ` ${meaning}`)));
  if (data.parts.length > 1) byId("rules").append(html("h2", {}, "Parts"), partList(data));
}
