// Making elements, and the values of signals. A user's text only ever becomes a text node.
/* exported byId, html, svg, range, counted, shortened, numberOf, codeOf, textOf */

function byId(id) {
  return document.getElementById(id);
}

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  for (const child of children.flat()) if (child !== null) element.append(child);
  return element;
}

function html(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

function svg(tag, attributes = {}, ...children) {
  return filled(document.createElementNS(byId("waves").namespaceURI, tag), attributes, children);
}

function range(length) {
  return Array.from({ length }, (_, i) => i);
}

function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function shortened(text, length) {
  const characters = [...text];
  if (characters.length <= length) return text;
  return characters.slice(0, Math.max(0, length - 1)).join("") + "\u2026";
}

function numberOf(signal, code) {
  return signal.low < 0 && code >> (signal.width - 1) ? code - (1 << signal.width) : code;
}

function codeOf(signal, number) {
  return number & ((1 << signal.width) - 1);
}

/** As a specification or a trace writes it. */
function textOf(signal, code) {
  if (signal.kind === "boolean") return code ? "true" : "false";
  if (signal.kind === "integer") return String(numberOf(signal, code));
  return code < signal.names.length ? signal.names[code] : `#${code}`;
}
