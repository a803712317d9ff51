// Draws one map: its waypoints on their ground, and the commanded and the flown paths.
/* global positionOf, Room, twinsOf, spreadOut, textHalf, offsetsAround */
/* global html, svg, range, shortened, layoutOf, Viewport, Ground, separation, arrowhead */
/* exported MapView */

const ARROW_KEYS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const TRAIL_STEPS = 40;
const NAME_PIXELS = 12;
const LENGTH_PIXELS = 10.5;
// How far from its waypoint's circle a vehicle's tag may stand, in pixels.
const TAG_GAPS = [3, 17, 31, 45, 59];
// How far outside its circle a click still means a waypoint, in pixels.
const CLICK_MARGIN = 8;

/** A distance from a waypoint to its nearest fellow that most waypoints reach. */
function spacingOf(points) {
  const sample = points.filter((_, i) => i % Math.ceil(points.length / 300) === 0);
  const gaps = sample.map(
    (p) => points.reduce((least, q) => Math.min(least, separation(p, q) || Infinity), Infinity));
  return gaps.sort((a, b) => a - b)[Math.floor(gaps.length / 10)];
}

class MapView {
  /** `pick(waypoint)` is called when the reader chooses one. */
  constructor(session, index, pick) {
    this.session = session;
    this.map = session.data.maps[index];
    this.onMap = range(session.signals.length).filter((i) => session.signals[i].map === index);
    this.vehicles = this.onMap.filter((i) => session.signals[i].output);
    this.hasTags = this.onMap.length > 1 || this.vehicles.length === 0;
    this.layout = layoutOf(this.map);
    this.twins = twinsOf(this.layout);
    this.spacing = spacingOf(this.layout.points.filter((_, at) => !this.twins.has(at)));
    this.focused = 0;
    this.chart = svg("svg", { class: "chart", role: "group", "aria-label": "Waypoints" });
    const outlines = this.layout.rings.flat(2);
    this.viewport = new Viewport(this.chart, this.layout.points, outlines, () => this.draw());
    this.ground = new Ground(this.map, this.layout, this.viewport);
    this.paths = svg("g");
    this.notes = svg("g");
    this.waypoints = this.map.waypoints.map((_, at) => this.waypoint(at, pick));
    this.chart.append(this.ground.element, this.paths, this.ground.labels, svg("g", {}, this.waypoints),
      this.notes);
    this.chart.addEventListener("click", (event) => {
      const at = this.clicked(event);
      if (at !== undefined && !this.viewport.dragged && event.detail < 2) pick(at);
    });
    this.nameHalves = this.waypoints.map((one) => textHalf(one.lastChild.textContent, NAME_PIXELS));

    const tool = (text, label, act) => {
      const button = html("button", { "aria-label": label, title: label }, text);
      button.addEventListener("click", act);
      return button;
    };
    this.element = html("section", { class: "card map" },
      html("div", { class: "bar" }, html("h2", {}, this.map.name),
        tool("+", "Zoom in", () => this.viewport.zoomBy(1.5)),
        tool("\u2212", "Zoom out", () => this.viewport.zoomBy(1 / 1.5)),
        tool("Fit", "Fit the whole map", () => this.viewport.fit())),
      this.chart, this.legend());
  }

  /** The waypoint whose circle or name was clicked, or else one that is close. */
  clicked(event) {
    const hit = event.target.closest(".waypoint");
    if (hit) return Number(hit.dataset.code);
    const box = this.chart.getBoundingClientRect();
    const gaps = this.screen.map((p) => separation(p, [event.clientX - box.left, event.clientY - box.top]));
    const least = gaps.reduce((a, b) => Math.min(a, b));
    return least <= this.radius + CLICK_MARGIN ? gaps.indexOf(least) : undefined;
  }

  waypoint(at, pick) {
    const zones = this.map.zones.filter((zone) => zone.waypoints.includes(at));
    const label = [this.map.waypoints[at], ...zones.map((zone) => `in ${zone.name}`)].join(", ");
    const element = svg("g", { class: "waypoint", role: "button", "data-code": at, tabindex: -1 },
      svg("title", {}, label), svg("circle", { class: "focus" }), svg("circle"),
      svg("text", {}, shortened(this.map.waypoints[at], 32)));
    element.classList.toggle("barred", this.map.keptOut.includes(at));
    element.addEventListener("keydown", (event) => {
      if (event.ctrlKey || event.metaKey || event.altKey) return;
      const here = this.screen[at];
      if (event.key === "Enter" || event.key === " ") pick(at);
      else if (event.key in ARROW_KEYS) this.moveFocus(at, ARROW_KEYS[event.key]);
      else if (event.key === "+" || event.key === "=") this.viewport.zoomBy(1.5, here);
      else if (event.key === "-") this.viewport.zoomBy(1 / 1.5, here);
      else return;
      event.preventDefault();
    });
    return element;
  }

  legend() {
    const item = (sample, text) => html("li", {}, svg("svg", {}, sample), text);
    const line = (kind) => svg("path", { class: kind, d: "M2,7H22" });
    const ring = (kind) => svg("g", { class: `waypoint ${kind}` }, svg("circle", { cx: 12, cy: 7, r: 5 }));
    const moves = [item(line("flown"), "flown"), item(line("commanded"), "commanded"),
                   item(ring("allowed"), "allowed next"), item(ring("refused"), "refused now")];
    if (this.session.data.kind !== "permissive") {
      moves.push(item(ring("overruled"), "not wrong, but overruled to catch up"));
    }
    if (this.vehicles.some((signal) => "at" in this.session.signals[signal])) {
      moves.push(item(ring("seen"), "measured position"), item(line("drift"), "blown off course"));
    }
    return html("ul", { class: "legend" }, this.vehicles.length > 0 ? moves : [],
      this.map.dropped.length > 0 ? item(line("leg dropped"), "dropped leg") : null,
      this.map.keptOut.length > 0 ? item(ring("barred"), "kept out") : null,
      this.map.zones.map((zone, i) => item(
        svg("rect", { class: `zone ${zone.keep}`, style: this.ground.colours[i],
                      x: 3, y: 1, width: 18, height: 12, rx: 4 }),
        zone.keep ? `${zone.name} (keep ${zone.keep})` : zone.name)));
  }

  /** The map is one stop for Tab, and the arrow keys move within it. */
  setTabStop(at) {
    this.waypoints[this.focused].setAttribute("tabindex", -1);
    this.waypoints[at].setAttribute("tabindex", 0);
    this.focused = at;
  }

  moveFocus(from, [dx, dy]) {
    let best = from;
    let least = Infinity;
    this.screen.forEach(([x, y], at) => {
      const [right, down] = [x - this.screen[from][0], y - this.screen[from][1]];
      const ahead = right * dx + down * dy;
      const cost = ahead + 2 * Math.abs(right * dy - down * dx);
      if (ahead > 1 && cost < least) [best, least] = [at, cost];
    });
    this.setTabStop(best);
    this.viewport.reveal(this.layout.points[best]);
    this.waypoints[best].focus();
  }

  /** Draws everything, for the present size and zoom. */
  draw() {
    this.viewport.measure();
    const gap = this.spacing * this.viewport.scale;
    const largest = Math.max(3, Math.min(15, gap * 0.38, 4 + gap * 0.17));
    const longest = this.waypoints.reduce((most, w) => Math.max(most, w.lastChild.textContent.length), 0);
    const font = Math.min(13, largest * (longest < 3 ? 1.15 : 0.95));
    this.namesInside = longest <= 3 && font >= 6.5;
    this.radius = this.namesInside ? largest : Math.min(largest, 10);
    this.screen = spreadOut(this.layout.points, this.twins, this.radius, this.viewport);
    this.ground.draw(this.screen, this.radius);
    this.waypoints.forEach((element, at) => {
      const [, focus, circle, label] = element.children;
      element.setAttribute("transform", `translate(${this.screen[at]})`);
      circle.setAttribute("r", this.radius);
      focus.setAttribute("r", this.radius + 4);
      label.setAttribute("class", this.namesInside ? "" : "beside");
      label.setAttribute("font-size", this.namesInside ? font : NAME_PIXELS);
    });
    if (!this.hasTags) this.placeTexts();
    this.drawRun();
  }

  /**
   * Gives room to the circles, then the tags, the names and the lengths. A name or a length with
   * none is hidden, so a click on a name can mean only one waypoint.
   */
  placeTexts() {
    const room = new Room();
    const half = [this.radius + 1, this.radius + 1];
    const inView = this.screen.map((pixel) => this.viewport.holds(pixel, half.map((side) => -side)));
    this.screen.forEach((pixel, at) => inView[at] && room.take(pixel, half));
    const tagged = this.hasTags ? new Set(this.onMap.map((signal) => this.placeOf(signal))) : [];
    const tags = new Room();
    this.notes.replaceChildren(...[...tagged].flatMap((at) => (inView[at] ? this.tag(at, room, tags) : [])));
    this.waypoints.forEach(({ lastChild: label }, at) => {
      const offset = this.namesInside ? [0, 0] : inView[at] && this.claim(
        room, this.screen[at], this.nameHalves[at], offsetsAround(this.nameHalves[at], this.radius));
      label.setAttribute("transform", `translate(${offset || [0, 0]})`);
      label.setAttribute("display", offset ? "inline" : "none");
    });
    for (const label of this.ground.labels.children) {
      const centre = ["x", "y"].map((axis) => Number(label.getAttribute(axis)));
      const fits = this.claim(room, centre, textHalf(label.textContent, LENGTH_PIXELS), [[0, 0]]);
      label.setAttribute("display", fits ? "inline" : "none");
    }
  }

  /** Takes a box at the first of the `offsets` from `pixel` that is in view and free, and gives that. */
  claim(room, pixel, half, offsets) {
    for (const offset of offsets) {
      const centre = pixel.map((v, axis) => v + offset[axis]);
      if (!this.viewport.holds(centre, half) || room.met(centre, half)) continue;
      room.take(centre, half);
      return offset;
    }
    return undefined;
  }

  /**
   * Names the signals at a waypoint, at the end of a line. On a crowded map it may cover circles,
   * and keeps clear only of the other `tags`.
   */
  tag(at, room, tags) {
    const text = this.onMap.filter((signal) => this.placeOf(signal) === at)
      .map((signal) => this.session.signals[signal].name).join(", ");
    const pixel = this.screen[at];
    const half = textHalf(text, NAME_PIXELS, 600);
    // Above is best, as that leaves a name its place.
    const offsets = TAG_GAPS.flatMap((gap) => offsetsAround(half, this.radius + gap))
      .map(([x, y]) => [x, -y]);
    const offset = this.claim(room, pixel, half, offsets) || this.claim(tags, pixel, half, offsets) ||
      offsets[0];
    const centre = pixel.map((v, axis) => v + offset[axis]);
    for (const one of [room, tags]) one.take(centre, half);
    const end = offset.map((v, axis) => Math.sign(v) * Math.max(0, Math.abs(v) - half[axis]));
    const start = end.map((v) => v * this.radius / Math.hypot(...end));
    return [svg("g", { transform: `translate(${pixel})` },
      svg("path", { class: "leader", d: `M${start}L${end}` }),
      svg("text", { class: "note vehicle", x: offset[0], y: offset[1] }, text))];
  }

  /** Draws a waypoint over any others that it meets. */
  raise(at) {
    const meets = (pixel, other) => other !== at && separation(pixel, this.screen[at]) < 2 * this.radius + 3;
    if (!this.screen.some(meets)) return;
    const element = this.waypoints[at];
    const held = element === document.activeElement;
    element.parentNode.append(element);
    if (held) element.focus({ preventScroll: true });
  }

  /** The latest moves of a vehicle. A commanded move bows to the side, clear of a flown one. */
  trail(signal, side) {
    const { steps, cursor, signals } = this.session;
    const flown = side === "corrected";
    const kind = flown ? "flown" : "commanded";
    const shapes = new Map();
    const position = positionOf(signals, signal);
    for (let i = Math.max(0, cursor - TRAIL_STEPS); i < cursor; ++i) {
      const last = steps[i].before ? steps[i].before[side][signal] : signals[signal].from;
      const ends = [position < 0 ? last : steps[i].design[position], steps[i][side][signal]];
      const drift = [last, ends[0]].map((at) => this.screen[at]);
      if (flown && steps[i].before && drift[0] && drift[1] && drift[0] !== drift[1]) {
        shapes.set(`M${drift[0]} L${drift[1]}`, i === cursor - 1 ? "drift" : "drift old");
      }
      const [from, to] = ends.map((at) => this.screen[at]);
      if (!from || !to || from === to) continue;
      const route = this.ground.route(...ends);
      const bow = 0.12 + 12 / (separation(from, to) + 20);
      const via = flown ? route[route.length - 2] : [(from[0] + to[0]) / 2 - (to[1] - from[1]) * bow,
                                                     (from[1] + to[1]) / 2 + (to[0] - from[0]) * bow];
      const age = i === cursor - 1 ? "" : " old";
      shapes.set(flown ? `M${route.join("L")}` : `M${from}Q${via} ${to}`, kind + age);
      if (!flown && age && !steps[i].deviating) continue;
      shapes.set(arrowhead(via, to, this.radius + 4, this.radius * 0.4 + 2), `${kind} head${age}`);
    }
    return [...shapes].map(([d, classes]) => svg("path", { class: classes, d }));
  }

  /** The waypoint of a signal at the cursor, if it has one. */
  placeOf(signal) {
    const { current, signals } = this.session;
    const at = Number(current ? current.corrected[signal] : signals[signal].from);
    return at < this.waypoints.length ? at : undefined;
  }

  drawRun() {
    const { current, signals } = this.session;
    this.paths.replaceChildren(...["corrected", "design"].flatMap(
      (side) => this.vehicles.flatMap((signal) => this.trail(signal, side))));
    const isAt = (at, output) =>
      this.onMap.some((signal) => signals[signal].output === output && this.placeOf(signal) === at);
    this.waypoints.forEach((element, at) => {
      for (const ring of ["allowed", "overruled"]) {
        element.classList.toggle(ring, this.rings.get(at) === ring);
      }
      element.classList.toggle("here", isAt(at, true));
      element.classList.toggle("seen", isAt(at, false));
      element.classList.toggle("refused", Boolean(current) && this.vehicles.some(
        (signal) => current.design[signal] === BigInt(at) && current.corrected[signal] !== BigInt(at)));
    });
    for (const at of this.vehicles.map((signal) => this.placeOf(signal))) {
      if (at !== undefined) this.raise(at);
    }
    if (this.hasTags) this.placeTexts();
  }

  /** `rings` says of each waypoint that is not wrong next whether it is "allowed" or "overruled". */
  show(rings) {
    this.rings = rings;
    if (!this.screen) this.draw();
    const at = this.placeOf(this.vehicles.length > 0 ? this.vehicles[0] : this.onMap[0]);
    const held = this.waypoints.indexOf(document.activeElement);
    this.setTabStop(held >= 0 ? held : at || 0);
    if (at !== undefined) this.viewport.reveal(this.layout.points[at]);
    this.drawRun();
  }
}
