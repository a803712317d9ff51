// Places a map's waypoints in the plane, with y growing downwards.
/* global range */
/* exported layoutOf */

const METRES_PER_DEGREE = 111195;

/** Seeded, so that a map always looks the same. */
function randomNumbers(seed) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

/** Each pair of waypoints that a leg joins, once: [from, to, whether it is one-way]. */
function edgesOf(legsFrom) {
  const legs = legsFrom.map((targets) => new Set(targets));
  return legsFrom.flatMap((targets, from) => targets
    .map((to) => [from, to, !legs[to].has(from)])
    .filter(([, to, oneWay]) => oneWay || from < to));
}

/** The distances, in legs, that the drawing tries to keep. On a large map only some pairs count. */
function springsOf(count, edges) {
  const neighbours = range(count).map(() => []);
  for (const [a, b] of edges) {
    neighbours[a].push(b);
    neighbours[b].push(a);
  }
  const stride = count <= 400 ? 1 : Math.ceil(count / 40);
  const springs = [];
  for (let from = 0; from < count; ++from) {
    const reachesAll = from % stride === 0;
    const distances = new Map([[from, 0]]);
    let farthest = 0;
    for (const [at, distance] of distances) {
      farthest = distance;
      if (!reachesAll && distances.size > 24) break;
      for (const next of neighbours[at]) if (!distances.has(next)) distances.set(next, distance + 1);
    }
    for (const to of reachesAll ? range(count) : distances.keys()) {
      if (to === from || (stride === 1 && to < from)) continue;
      // Parts of the map that no leg joins stay a little apart.
      springs.push([from, to, distances.get(to) || Math.max(farthest + 1, Math.sqrt(count) / 2)]);
    }
  }
  return springs;
}

/** Stochastic gradient descent on the stress: relaxes one spring at a time, ever more gently. */
function relaxed(count, springs, random) {
  const points = range(count).map(() => [random(), random()]);
  let rate = springs.reduce((most, spring) => Math.max(most, spring[2]), 1) ** 2;
  while (rate > 0.01) {
    for (let i = springs.length - 1; i >= 0; --i) {
      const j = Math.floor(random() * (i + 1));
      const spring = springs[j];
      springs[j] = springs[i];
      springs[i] = spring;
      const p = points[spring[0]];
      const q = points[spring[1]];
      const dx = p[0] - q[0];
      const dy = p[1] - q[1];
      const length = Math.sqrt(dx * dx + dy * dy) || 1;
      const share = Math.min(1, rate / spring[2] ** 2) * (length - spring[2]) / (2 * length);
      p[0] -= share * dx;
      p[1] -= share * dy;
      q[0] += share * dx;
      q[1] += share * dy;
    }
    rate *= 0.72;
  }
  return points;
}

/** Counts what misleads the eye: legs that cross, and waypoints on or near a leg not their own. */
function clutter(points, edges) {
  const side = (a, b, c) => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
  const along = (a, b, c) => (b[0] - a[0]) * (c[0] - a[0]) + (b[1] - a[1]) * (c[1] - a[1]);
  const ends = edges.map(([from, to]) => [points[from], points[to]]);
  let total = 0;
  for (const [a, b] of ends) {
    for (const [c, d] of ends) {
      if (side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0) total += 0.5;
    }
    const near = 0.25 * Math.sqrt(along(a, b, b));
    for (const c of points) {
      if (along(a, b, c) > 0 && along(b, a, c) > 0 && Math.abs(side(a, b, c)) < near) total += 2;
    }
  }
  return total;
}

/** Turns a grid so that its legs are level, and any other map so that it lies wide. */
function levelled(points, edges) {
  const mean = (list, term) => list.reduce((sum, item) => sum + term(item), 0) / list.length;
  const angles = edges.map(([a, b]) =>
    4 * Math.atan2(points[a][1] - points[b][1], points[a][0] - points[b][0]));
  const [cosine, sine] = [mean(angles, Math.cos), mean(angles, Math.sin)];
  const centre = [mean(points, (p) => p[0]), mean(points, (p) => p[1])];
  const centred = points.map(([x, y]) => [x - centre[0], y - centre[1]]);
  let turn = Math.atan2(mean(centred, ([x, y]) => 2 * x * y),
                        mean(centred, ([x, y]) => x * x - y * y)) / 2;
  if (Math.hypot(cosine, sine) > 0.8) {
    const level = Math.atan2(sine, cosine) / 4;
    turn = level + Math.round((turn - level) / (Math.PI / 2)) * Math.PI / 2;
  }
  const [c, s] = [Math.cos(turn), Math.sin(turn)];
  const turned = centred.map(([x, y]) => [x * c + y * s, y * c - x * s]);
  // The first waypoint goes to the upper left, where reading starts.
  const [flipX, flipY] = turned[0].map((coordinate) => (coordinate > 0 ? -1 : 1));
  // Screens are wide, so a roundish map is stretched.
  const spread = (axis) => Math.sqrt(mean(turned, (p) => p[axis] ** 2));
  const stretch = Math.max(1, Math.min(1.5, 2.4 * spread(1) / (spread(0) || 1)));
  return turned.map(([x, y]) => [x * flipX * stretch, y * flipY]);
}

function drawnLayout(count, edges) {
  const springs = springsOf(count, edges);
  const tries = Math.min(24, Math.floor(60000 / (springs.length + edges.length ** 2 / 16 + 1)));
  const random = randomNumbers(1);
  let best = relaxed(count, springs, random);
  let least = tries > 1 ? clutter(best, edges) : 0;
  for (let attempt = 1; attempt < tries && least > 0; ++attempt) {
    const points = relaxed(count, springs, random);
    const score = clutter(points, edges);
    if (score < least) [best, least] = [points, score];
  }
  return levelled(best, edges);
}

/**
 * `points` by waypoint, `rings` by zone, the `edges` and the `dropped` ones, the `bends` of legs by
 * "from,to", and whether the unit is the metre.
 */
function layoutOf(map) {
  const edges = edgesOf(map.legs);
  const droppedLegs = map.legs.map(() => []);
  for (const [from, to] of map.dropped) droppedLegs[from].push(to);
  const dropped = edgesOf(droppedLegs);
  if (map.positions.length === 0) {
    const points = drawnLayout(map.waypoints.length, edges.concat(dropped));
    return { edges, dropped, points, rings: map.zones.map(() => []), bends: new Map() };
  }
  const inMetres = map.positions.every(([x, y]) => Math.abs(x) <= 180 && Math.abs(y) <= 90);
  const [east, north] = map.positions[0];
  const project = ([x, y]) => {
    if (!inMetres) return [x, -y];
    const degreesEast = ((x - east + 540) % 360) - 180;
    return [degreesEast * Math.cos(north * Math.PI / 180) * METRES_PER_DEGREE,
            (north - y) * METRES_PER_DEGREE];
  };
  const rings = map.zones.map((zone) => zone.rings.map((ring) => ring.map(project)));
  const bends = new Map(map.bends.map(([from, to, points]) => [`${from},${to}`, points.map(project)]));
  return { edges, dropped, points: map.positions.map(project), rings, bends, inMetres };
}
