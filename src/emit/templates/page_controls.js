// The fields in which the reader sets the signals.
/* global byId, html, numberOf, codeOf, clamped, textOf, bitsOf, sentValue */
/* global positionOf */
/* exported Controls */

// A browser's number field rounds what is much wider.
const NUMBER_FIELD_BITS = 48;

/** All that the signal's bits can hold, so that the reader can try a value out of range. */
function spanOf(signal) {
  const min = BigInt(signal.low) < 0n ? -(1n << BigInt(signal.width - 1)) : 0n;
  return { min, max: min + (1n << BigInt(signal.width)) - 1n };
}

function fieldFor(signal) {
  if (signal.kind === "boolean") return html("input", { type: "checkbox" });
  if (signal.names.length > 0) {
    return html("select", {}, signal.names.map((name, code) => html("option", { value: code }, name)));
  }
  const plain = { type: "text", spellcheck: false, autocomplete: "off" };
  if (signal.real) return html("input", { ...plain, title: signal.real.text });
  const title = signal.kind === "bits" ? `${signal.width} bits` : `${signal.low}..${signal.high}`;
  if (signal.kind === "integer" && signal.width <= NUMBER_FIELD_BITS) {
    return html("input", { type: "number", required: "", title, ...spanOf(signal) });
  }
  return html("input", { ...plain, title });
}

/** The bits of the double that the field holds, or undefined. */
function doubleIn(field) {
  const text = field.value.trim().toLowerCase().replace(",", ".");
  const fits = /^[-+]?((\d+\.?\d*|\.\d+)(e[-+]?\d+)?|inf|nan)$/.test(text);
  field.setCustomValidity(fits ? "" : "Give a number such as -1.5, 2e-3, inf or nan.");
  return fits ? bitsOf(Number(text.replace("inf", "Infinity"))) : undefined;
}

function firstValueOf(signal) {
  if (signal.real && signal.real.shape !== "steps") return bitsOf(signal.real.from);
  return sentValue(signal, codeOf(signal, clamped(signal, BigInt(signal.from || 0))));
}

/** Undefined if the field holds no number that fits. */
function numberIn(field, signal) {
  if (field.type === "checkbox") return BigInt(field.checked);
  if (field.type !== "text") return field.validity.valid ? BigInt(Number(field.value)) : undefined;
  const text = field.value.trim().replace(/_/g, "");
  const number = /^(-?\d+|0x[\da-f]+|0b[01]+)$/i.test(text) ? BigInt(text) : undefined;
  const { min, max } = spanOf(signal);
  const fits = number >= min && number <= max;
  field.setCustomValidity(fits ? "" : `Give a whole number of ${signal.width} bits, such as 31 or 0x1f.`);
  return fits ? number : undefined;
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

  /** Undefined while some field is not valid. */
  get letter() {
    const letter = this.signals.map((signal, i) => {
      if (signal.real) return doubleIn(this.fields[i]);
      const number = numberIn(this.fields[i], signal);
      return number === undefined ? undefined : codeOf(signal, number);
    });
    return letter.includes(undefined) ? undefined : letter;
  }

  set(i, code) {
    const [signal, field] = [this.signals[i], this.fields[i]];
    if (signal.kind === "boolean") field.checked = code !== 0n;
    else if (signal.names.length > 0) field.value = clamped(signal, numberOf(signal, code));
    else field.value = textOf(signal, code);
  }

  /**
   * Repeats the design's letter of `step`, or with none the values before the first step.
   * A vehicle is taken to have arrived where it was sent.
   */
  follow(step) {
    this.signals.forEach((signal, i) => {
      this.set(i, step ? step.given[i] : firstValueOf(signal));
    });
    this.signals.forEach((signal, i) => {
      if (!("at" in signal) || !(step || "from" in signal)) return;
      this.set(positionOf(this.signals, i), step ? step.corrected[i] : BigInt(signal.from));
    });
  }
}
