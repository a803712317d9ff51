// Finds room on a map for its circles and texts, so that none covers another.
/* global html, range, separation */
/* exported Room, twinsOf, spreadOut, textHalf, offsetsAround */

// How many places are tried for a waypoint that lies on another.
const SPREAD_TRIES = 24;

/** Upright boxes, each given by its centre and its half sides, filed in squares of side `cell`. */
class Room {
  constructor(cell = 32) {
    Object.assign(this, { cell, cells: new Map() });
  }

  /** Far squares may share a key. */
  keysUnder([x, y], [halfWidth, halfHeight]) {
    const square = (v) => Math.floor(v / this.cell);
    const [left, top] = [square(x - halfWidth), square(y - halfHeight)];
    const keys = [];
    for (let right = square(x + halfWidth) - left; right >= 0; --right) {
      for (let down = square(y + halfHeight) - top; down >= 0; --down) {
        keys.push((left + right) * 4096 + top + down);
      }
    }
    return keys;
  }

  take(centre, half) {
    for (const key of this.keysUnder(centre, half)) {
      if (!this.cells.has(key)) this.cells.set(key, []);
      this.cells.get(key).push({ centre, half });
    }
  }

  /** A taken box that this one would meet, if there is any. */
  met(centre, half) {
    const meets = (box) => Math.abs(centre[0] - box.centre[0]) < half[0] + box.half[0] &&
      Math.abs(centre[1] - box.centre[1]) < half[1] + box.half[1];
    for (const key of this.keysUnder(centre, half)) {
      const box = this.cells.get(key)?.find(meets);
      if (box) return box;
    }
    return undefined;
  }
}

/**
 * For each waypoint that lies on an earlier one, or as good as on it for a map with such legs: the
 * `place` of that one, and which twin of it this is, from 1.
 */
function twinsOf({ points, edges }) {
  const total = edges.reduce((sum, [a, b]) => sum + separation(points[a], points[b]), 0);
  const near = total / edges.length / 50 || 1e-6;
  const room = new Room(4 * near);
  const counts = new Map();
  const twins = new Map();
  points.forEach((point, at) => {
    const place = room.met(point, [0, 0])?.centre;
    if (place) {
      counts.set(place, (counts.get(place) || 0) + 1);
      twins.set(at, { place, nth: counts.get(place) });
    } else {
      room.take(point, [near, near]);
    }
  });
  return twins;
}

/** The pixels of `points`. A twin whose circle would meet another goes on a spiral round its place. */
function spreadOut(points, twins, radius, viewport) {
  const screen = points.map((point) => viewport.toScreen(point));
  if (twins.size === 0) return screen;
  const half = [radius + 1, radius + 1];
  const room = new Room();
  screen.forEach((pixel, at) => twins.has(at) || room.take(pixel, half));
  for (const [at, { place, nth }] of twins) {
    const [x, y] = viewport.toScreen(place);
    const spiral = range(SPREAD_TRIES).map((i) => {
      const [reach, angle] = [(2 * radius + 4) * Math.sqrt(nth + i), 2.4 * (nth + i - 1)];
      return [x + reach * Math.cos(angle), y - reach * Math.sin(angle)];
    });
    screen[at] = [screen[at], ...spiral].find((pixel) => !room.met(pixel, half)) || spiral[0];
    room.take(screen[at], half);
  }
  return screen;
}

const TEXT_PEN = html("canvas").getContext("2d");

/** The half sides of the box that a text needs. */
function textHalf(text, pixels, weight = 400) {
  TEXT_PEN.font = `${weight} ${pixels}px system-ui, sans-serif`;
  return [TEXT_PEN.measureText(text).width / 2 + 1, pixels / 2 + 1];
}

/** Where a box can stand just clear of a circle, from its centre. Below it is best. */
function offsetsAround(half, radius) {
  const [x, y] = half.map((side) => side + radius + 2);
  const aside = Math.max(0, half[0] - radius);
  return [[0, y], [0, -y], [x, 0], [-x, 0], [aside, y], [-aside, y], [aside, -y], [-aside, -y]];
}
