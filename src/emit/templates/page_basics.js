// Making elements, and the values of signals. A user's text only ever becomes a text node.
/* exported positionOf */
/* exported byId, html, svg, range, counted, listed, shortened, numberOf, codeOf, clamped, textOf */
/* exported doubleOf, bitsOf */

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

function listed(names) {
  if (names.length < 2) return names.join("");
  return `${names.slice(0, -1).join(", ")} and ${names[names.length - 1]}`;
}

function shortened(text, length) {
  const characters = [...text];
  if (characters.length <= length) return text;
  return characters.slice(0, Math.max(0, length - 1)).join("") + "\u2026";
}

/** Codes and numbers are BigInts. */
function numberOf(signal, code) {
  return signal.low.startsWith("-") ? BigInt.asIntN(signal.width, code) : code;
}

function codeOf(signal, number) {
  return BigInt.asUintN(signal.width, number);
}

/** The signal's value that is nearest to `number`. */
function clamped(signal, number) {
  const [low, high] = [BigInt(signal.low), BigInt(signal.high)];
  return number < low ? low : number > high ? high : number;
}

function doubleOf(bits) {
  return new Float64Array(BigUint64Array.of(bits).buffer)[0];
}

function bitsOf(double) {
  return new BigUint64Array(Float64Array.of(double).buffer)[0];
}

/** As a specification or a trace writes it. Of a signal with `real`, it takes a double's bits. */
function textOf(signal, code) {
  if (signal.real) {
    const double = doubleOf(code);
    return Object.is(double, -0) ? "-0" : String(double).replace("Infinity", "inf").toLowerCase();
  }
  if (signal.kind === "boolean") return code ? "true" : "false";
  if (signal.kind === "integer") return String(numberOf(signal, code));
  if (signal.kind === "bits") return `0x${code.toString(16)}`;
  return code < signal.names.length ? signal.names[code] : `#${code}`;
}

/** The index of the input that says where a vehicle really is; -1 if there is none. */
function positionOf(signals, vehicle) {
  return signals.findIndex(({ name }) => name === signals[vehicle].at);
}
