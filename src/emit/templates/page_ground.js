// Draws what lies still on a map: its zones, its legs with their lengths, and its scale.
/* global svg, range */
/* exported Ground, separation, arrowhead */

const ZONE_COLOURS = ["#d6336c", "#0c9aa6", "#8b5cf6", "#c79100", "#4d9a2a", "#a0674b", "#64748b"];
// Beside a kept zone, no other is red or green.
const NEUTRAL_COLOURS = ["#8b5cf6", "#c79100", "#64748b", "#a0674b", "#0284c7"];
// The pixels that a leg needs, to show its length.
const ROOM_FOR_LENGTH = 90;

/** The style of each zone. */
function zoneColours(zones) {
  const colours = zones.some((zone) => zone.keep) ? NEUTRAL_COLOURS : ZONE_COLOURS;
  let used = 0;
  return zones.map(({ keep }) => `color: ${keep ? `var(--keep-${keep})` : colours[used++ % colours.length]}`);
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

function lengthText(metres) {
  return metres >= 1000 ? `${metres / 1000} km` : `${metres} m`;
}

class Ground {
  constructor(map, layout, viewport) {
    Object.assign(this, { map, layout, viewport, element: svg("g"), labels: svg("g") });
    this.colours = zoneColours(map.zones);
    // A way out of a kept-out waypoint stays open, but is drawn as dropped: no vehicle gets there.
    const keptOut = new Set(map.keptOut);
    this.open = layout.edges.filter(([from]) => !keptOut.has(from));
    this.dropped = layout.dropped.map(([from, to]) => [from, to, false])
      .concat(layout.edges.filter(([from]) => keptOut.has(from)));
    this.lengths = new Map(map.lengths.map(([from, to, metres]) => [`${from},${to}`, metres]));
  }

  /** The pixels that a leg passes through, its ends included. */
  route(from, to) {
    const bends = this.layout.bends.get(`${from},${to}`) || [];
    return [this.screen[from], ...bends.map((point) => this.viewport.toScreen(point)), this.screen[to]];
  }

  legs(kind, edges) {
    const lines = edges.map(([from, to, oneWay]) => {
      const route = this.route(from, to);
      return `M${route.join("L")}${oneWay ? arrowhead(...route.slice(-2), this.radius + 2, 7) : ""}`;
    });
    return svg("path", { class: kind, d: lines.join("") });
  }

  /** Where the two directions differ, it gives both. */
  lengthLabels() {
    return this.open.flatMap(([from, to, oneWay]) => {
      const both = [`${from},${to}`, oneWay ? `${from},${to}` : `${to},${from}`];
      if (!both.some((leg) => this.lengths.has(leg))) return [];
      if (separation(this.screen[from], this.screen[to]) < ROOM_FOR_LENGTH) return [];
      const route = this.route(from, to);
      const [a, b] = [route[(route.length - 1) >> 1], route[route.length >> 1]];
      const metres = new Set(both.map((leg) => this.lengths.get(leg) || 1));
      return [svg("text", { class: "length", x: (a[0] + b[0]) / 2, y: (a[1] + b[1]) / 2 },
        `${[...metres].join(" / ")} m`)];
    });
  }

  /** A zone with no outline of its own is a band around its waypoints and the legs between them. */
  zoneShapes(zone, depth) {
    const { name, keep, waypoints } = this.map.zones[zone];
    const style = this.colours[zone];
    const title = svg("title", {}, name);
    const rings = this.layout.rings[zone];
    if (rings.length > 0) {
      const d = rings.map((ring) => `M${ring.map((p) => this.viewport.toScreen(p)).join("L")}Z`);
      return [svg("path", { class: `zone ${keep}`, style, d: d.join("") }, title)];
    }
    const members = new Set(waypoints);
    const inner = this.layout.edges.filter(([a, b]) => members.has(a) && members.has(b));
    const d = [...members].map((at) => `M${this.screen[at]}h0`).join("") +
      inner.map(([a, b]) => `M${this.screen[a]}L${this.screen[b]}`).join("");
    const width = this.radius * (3 + 0.8 * Math.min(depth, 4));
    return [svg("g", { style }, title, svg("path", { class: "halo", d, "stroke-width": width + 2 }),
      svg("path", { class: "halo inside", d, "stroke-width": width }),
      keep === "out" ? svg("path", { class: "halo hatched", d, "stroke-width": width }) : null)];
  }

  scaleBar() {
    const roughly = 140 / this.viewport.scale;
    const power = 10 ** Math.floor(Math.log10(roughly));
    const metres = Number(([5, 2, 1].find((n) => n * power <= roughly) * power).toPrecision(1));
    const y = this.viewport.size[1] - 10;
    return [svg("path", { class: "scale", d: `M2,${y - 4}v4h${metres * this.viewport.scale}v-4` }),
      svg("text", { class: "note", x: 8, y: y - 6 }, lengthText(metres))];
  }

  /** `screen` has the waypoints' pixels, and `radius` their size. */
  draw(screen, radius) {
    Object.assign(this, { screen, radius });
    const depths = nestingOf(this.map.zones);
    const zones = range(depths.length).sort((a, b) => depths[b] - depths[a]);
    this.element.replaceChildren(...zones.flatMap((zone) => this.zoneShapes(zone, depths[zone])),
      this.legs("leg dropped", this.dropped), this.legs("leg", this.open),
      ...(this.layout.inMetres ? this.scaleBar() : []));
    this.labels.replaceChildren(...this.lengthLabels());
  }
}
