// Draws one map: its waypoints on their ground, and the commanded and the flown paths.
/* global positionOf */
/* global html, svg, range, shortened, layoutOf, Viewport, Ground, zoneColour, separation, arrowhead */
/* exported MapView */

const ARROW_KEYS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const TRAIL_STEPS = 40;
const NAME_PIXELS = 12;
// How far outside its circle a click still means a waypoint, in pixels.
const CLICK_MARGIN = 8;

/** A distance from a waypoint to its nearest fellow that most waypoints reach. */
function spacingOf(points) {
  const sample = points.filter((_, i) => i % Math.ceil(points.length / 300) === 0);
  const gaps = sample.map(
    (p) => points.reduce((least, q) => Math.min(least, separation(p, q) || Infinity), Infinity));
  return gaps.sort((a, b) => a - b)[Math.floor(gaps.length / 10)];
}

/**
 * For each point in view, where its name goes relative to it, clear of all circles and other names;
 * null where there is no room. So a click on a name can mean only one waypoint.
 */
function namePlaces(points, widths, radius, size) {
  const isIn = (point, margins) => point.every((v, i) => v >= margins[i] && v <= size[i] - margins[i]);
  const inView = (point) => isIn(point, [-radius, -radius]);
  const taken = points.filter(inView).map((centre) => ({ centre, half: [radius + 1, radius + 1] }));
  return points.map((point, at) => {
    if (!inView(point)) return null;
    const half = [widths[at] / 2 + 1, NAME_PIXELS / 2 + 1];
    const [x, y] = half.map((side) => side + radius + 2);
    const aside = Math.max(0, half[0] - radius);
    for (const offset of [[0, y], [0, -y], [x, 0], [-x, 0], [aside, y], [-aside, y], [aside, -y],
                          [-aside, -y]]) {
      const centre = point.map((v, i) => v + offset[i]);
      const meets = (box) => centre.every((v, i) => Math.abs(v - box.centre[i]) < half[i] + box.half[i]);
      if (!isIn(centre, half) || taken.some(meets)) continue;
      taken.push({ centre, half });
      return offset;
    }
    return null;
  });
}

class MapView {
  /** `pick(waypoint)` is called when the reader chooses one. */
  constructor(session, index, pick) {
    this.session = session;
    this.map = session.data.maps[index];
    this.onMap = range(session.signals.length).filter((i) => session.signals[i].map === index);
    this.vehicles = this.onMap.filter((i) => session.signals[i].output);
    this.layout = layoutOf(this.map);
    this.spacing = spacingOf(this.layout.points);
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
    const pen = html("canvas").getContext("2d");
    pen.font = `${NAME_PIXELS}px system-ui, sans-serif`;
    this.nameWidths = this.waypoints.map((one) => pen.measureText(one.lastChild.textContent).width);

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
        svg("rect", { class: "zone", style: zoneColour(i), x: 3, y: 1, width: 18, height: 12, rx: 4 }),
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
    this.screen = this.layout.points.map((point) => this.viewport.toScreen(point));
    const room = this.spacing * this.viewport.scale;
    this.radius = Math.max(3, Math.min(15, room * 0.38, 4 + room * 0.17));
    this.ground.draw(this.screen, this.radius);

    const longest = this.waypoints.reduce((most, w) => Math.max(most, w.lastChild.textContent.length), 0);
    const inside = longest <= 3;
    const font = inside ? Math.min(13, this.radius * (longest < 3 ? 1.15 : 0.95)) : NAME_PIXELS;
    const radius = inside ? this.radius : Math.min(this.radius, 10);
    const legible = inside ? font >= 6.5 : room > 16;
    const places = legible && !inside ? namePlaces(this.screen, this.nameWidths, radius, this.viewport.size)
      : this.screen.map(() => (legible ? [0, 0] : null));
    this.waypoints.forEach((element, at) => {
      const [, focus, circle, label] = element.children;
      element.setAttribute("transform", `translate(${this.screen[at]})`);
      circle.setAttribute("r", radius);
      focus.setAttribute("r", radius + 4);
      label.setAttribute("class", inside ? "" : "beside");
      label.setAttribute("font-size", font);
      label.setAttribute("transform", `translate(${places[at] || [0, 0]})`);
      label.setAttribute("display", places[at] ? "inline" : "none");
    });
    this.drawRun();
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
    const places = new Set(this.onMap.length > 1 || this.vehicles.length === 0
      ? this.onMap.map((signal) => this.placeOf(signal)).filter((at) => at !== undefined) : []);
    this.notes.replaceChildren(...[...places].map((at) => svg("text",
      { class: "note", transform: `translate(${this.screen[at]})`, y: -this.radius - 7,
        "text-anchor": "middle" },
      this.onMap.filter((s) => this.placeOf(s) === at).map((s) => signals[s].name).join(", "))));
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
