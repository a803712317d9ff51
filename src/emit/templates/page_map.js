// Draws one map: its zones, legs and waypoints, and the commanded and the flown paths.
/* global html, svg, range, shortened, layoutOf, Viewport */
/* exported MapView */

const ZONE_COLOURS = ["#d6336c", "#0c9aa6", "#8b5cf6", "#c79100", "#4d9a2a", "#a0674b", "#64748b"];
const ARROW_KEYS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const TRAIL_STEPS = 40;

function zoneColour(zone) {
  return `color: ${ZONE_COLOURS[zone % ZONE_COLOURS.length]}`;
}

function separation(a, b) {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}

/** The path of an arrowhead that points along `from`-`to` and ends `gap` short of `to`. */
function arrowhead(from, to, gap, size) {
  const [dx, dy] = [0, 1].map((axis) => (to[axis] - from[axis]) / (separation(from, to) || 1));
  const back = (length, side) => [to[0] - dx * length - dy * side, to[1] - dy * length + dx * side];
  return `M${back(gap + size, size * 0.6)}L${back(gap, 0)}L${back(gap + size, -size * 0.6)}`;
}

/** For each zone, how many smaller zones its outline has to clear. */
function nestingOf(zones) {
  const depthAt = new Map();
  const depths = [];
  const bySize = range(zones.length)
    .sort((a, b) => zones[a].waypoints.length - zones[b].waypoints.length);
  for (const zone of bySize) {
    const { waypoints } = zones[zone];
    depths[zone] = waypoints.reduce((most, at) => Math.max(most, depthAt.get(at) || 0), 0);
    for (const at of waypoints) depthAt.set(at, depths[zone] + 1);
  }
  return depths;
}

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
    this.layout = layoutOf(this.map);
    this.spacing = spacingOf(this.layout.points);
    this.focused = 0;
    this.chart = svg("svg", { class: "chart", role: "group", "aria-label": "Waypoints" });
    const outlines = this.layout.rings.flat(2);
    this.viewport = new Viewport(this.chart, this.layout.points, outlines, () => this.draw());
    this.ground = svg("g");
    this.paths = svg("g");
    this.notes = svg("g");
    this.waypoints = this.map.waypoints.map((_, at) => this.waypoint(at, pick));
    this.chart.append(this.ground, this.paths, svg("g", {}, this.waypoints), this.notes);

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

  waypoint(at, pick) {
    const zones = this.map.zones.filter((zone) => zone.waypoints.includes(at));
    const label = [this.map.waypoints[at], ...zones.map((zone) => `in ${zone.name}`)].join(", ");
    const element = svg("g", { class: "waypoint", role: "button", "data-code": at, tabindex: -1 },
      svg("title", {}, label), svg("circle", { class: "focus" }), svg("circle"),
      svg("text", {}, shortened(this.map.waypoints[at], 18)));
    element.addEventListener("click", () => this.viewport.dragged || pick(at));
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
    return html("ul", { class: "legend" }, this.vehicles.length > 0 ? moves : [],
      this.map.zones.map((zone, i) => item(
        svg("rect", { class: "zone", style: zoneColour(i), x: 3, y: 1, width: 18, height: 12, rx: 4 }),
        zone.name)));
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

  /** A zone with no outline of its own is a band around its waypoints and the legs between them. */
  zoneShapes(zone, depth) {
    const style = zoneColour(zone);
    const rings = this.layout.rings[zone];
    if (rings.length > 0) {
      const d = rings.map((ring) => `M${ring.map((p) => this.viewport.toScreen(p)).join("L")}Z`);
      return [svg("path", { class: "zone", style, d: d.join("") })];
    }
    const members = new Set(this.map.zones[zone].waypoints);
    const inner = this.layout.edges.filter(([a, b]) => members.has(a) && members.has(b));
    const d = [...members].map((at) => `M${this.screen[at]}h0`).join("") +
      inner.map(([a, b]) => `M${this.screen[a]}L${this.screen[b]}`).join("");
    const width = this.radius * (3 + 0.8 * Math.min(depth, 4));
    return [svg("g", { style }, svg("path", { class: "halo", d, "stroke-width": width + 2 }),
      svg("path", { class: "halo inside", d, "stroke-width": width }))];
  }

  scaleBar() {
    const roughly = 140 / this.viewport.scale;
    const power = 10 ** Math.floor(Math.log10(roughly));
    const metres = Number(([5, 2, 1].find((n) => n * power <= roughly) * power).toPrecision(1));
    const y = this.viewport.size[1] - 10;
    return [svg("path", { class: "scale", d: `M2,${y - 4}v4h${metres * this.viewport.scale}v-4` }),
      svg("text", { class: "note", x: 8, y: y - 6 },
        metres >= 1000 ? `${metres / 1000} km` : `${metres} m`)];
  }

  /** Draws everything, for the present size and zoom. */
  draw() {
    this.viewport.measure();
    this.screen = this.layout.points.map((point) => this.viewport.toScreen(point));
    const room = this.spacing * this.viewport.scale;
    this.radius = Math.max(3, Math.min(15, room * 0.38, 4 + room * 0.17));

    const depths = nestingOf(this.map.zones);
    const zones = range(depths.length).sort((a, b) => depths[b] - depths[a]);
    const legs = this.layout.edges.map(([a, b, oneWay]) => {
      const [from, to] = [this.screen[a], this.screen[b]];
      return `M${from}L${to}${oneWay ? arrowhead(from, to, this.radius + 2, 7) : ""}`;
    });
    this.ground.replaceChildren(...zones.flatMap((zone) => this.zoneShapes(zone, depths[zone])),
      svg("path", { class: "leg", d: legs.join("") }), ...(this.layout.inMetres ? this.scaleBar() : []));

    const longest = this.waypoints.reduce((most, w) => Math.max(most, w.lastChild.textContent.length), 0);
    const inside = longest <= 3;
    const font = inside ? Math.min(13, this.radius * (longest < 3 ? 1.15 : 0.95)) : 12;
    const legible = inside ? font >= 6.5 : room > Math.max(28, longest * 3);
    this.waypoints.forEach((element, at) => {
      const [, focus, circle, label] = element.children;
      element.setAttribute("transform", `translate(${this.screen[at]})`);
      if (!inside) label.setAttribute("y", Math.min(this.radius, 10) + 11);
      circle.setAttribute("r", inside ? this.radius : Math.min(this.radius, 10));
      focus.setAttribute("r", Number(circle.getAttribute("r")) + 4);
      label.setAttribute("class", inside ? "" : "beside");
      label.setAttribute("font-size", font);
      label.setAttribute("display", legible ? "inline" : "none");
    });
    this.drawRun();
  }

  /** The latest moves of a vehicle. A commanded move bows to the side, clear of a flown one. */
  trail(signal, side) {
    const { steps, cursor, signals } = this.session;
    const flown = side === "corrected";
    const kind = flown ? "flown" : "commanded";
    const shapes = new Map();
    for (let i = Math.max(0, cursor - TRAIL_STEPS); i < cursor; ++i) {
      const from = this.screen[i > 0 ? steps[i - 1][side][signal] : signals[signal].from];
      const to = this.screen[steps[i][side][signal]];
      if (!from || !to || from === to) continue;
      const bend = flown ? 0 : 0.12 + 12 / (separation(from, to) + 20);
      const via = [(from[0] + to[0]) / 2 - (to[1] - from[1]) * bend,
                   (from[1] + to[1]) / 2 + (to[0] - from[0]) * bend];
      const age = i === cursor - 1 ? "" : " old";
      shapes.set(`M${from}Q${via} ${to}`, kind + age);
      if (!flown && age && !steps[i].deviating) continue;
      shapes.set(arrowhead(via, to, this.radius + 4, this.radius * 0.4 + 2), `${kind} head${age}`);
    }
    return [...shapes].map(([d, classes]) => svg("path", { class: classes, d }));
  }

  /** The waypoint of a signal at the cursor, if it has one. */
  placeOf(signal) {
    const { current, signals } = this.session;
    const at = current ? current.corrected[signal] : signals[signal].from;
    return at < this.waypoints.length ? at : undefined;
  }

  drawRun() {
    const { current, signals } = this.session;
    this.paths.replaceChildren(...["corrected", "design"].flatMap(
      (side) => this.vehicles.flatMap((signal) => this.trail(signal, side))));
    const isAt = (at, output) =>
      this.onMap.some((signal) => signals[signal].output === output && this.placeOf(signal) === at);
    this.waypoints.forEach((element, at) => {
      element.classList.toggle("allowed", this.allowed.has(at));
      element.classList.toggle("here", isAt(at, true));
      element.classList.toggle("seen", isAt(at, false));
      element.classList.toggle("refused", Boolean(current) && this.vehicles.some(
        (signal) => current.design[signal] === at && current.corrected[signal] !== at));
    });
    const places = new Set(this.onMap.length > 1 || this.vehicles.length === 0
      ? this.onMap.map((signal) => this.placeOf(signal)).filter((at) => at !== undefined) : []);
    this.notes.replaceChildren(...[...places].map((at) => svg("text",
      { class: "note", transform: `translate(${this.screen[at]})`, y: -this.radius - 7,
        "text-anchor": "middle" },
      this.onMap.filter((s) => this.placeOf(s) === at).map((s) => signals[s].name).join(", "))));
  }

  /** `allowed` holds the waypoints that the next click may command with no correction due. */
  show(allowed) {
    this.allowed = allowed;
    if (!this.screen) this.draw();
    const at = this.placeOf(this.vehicles.length > 0 ? this.vehicles[0] : this.onMap[0]);
    const held = this.waypoints.indexOf(document.activeElement);
    this.setTabStop(held >= 0 ? held : at || 0);
    if (at !== undefined) this.viewport.reveal(this.layout.points[at]);
    this.drawRun();
  }
}
