// A few sensors among opaque walls: what each sees, where those regions meet, and their holes.

/** @typedef {import("./meeting.js").Ball} Ball */
/** @typedef {number[][]} Segment Its two ends. */

const TURN = 2 * Math.PI,
  SIDES = 128;
// An upright side would be no function of x. Sheared by this odd amount, none is.
const SHEAR = 0.3819660112501051;

/**
 * The polygon that a sensor sees, or null if it stands on a wall.
 * @param {Ball} ball
 * @param {Segment[]} walls
 */
export function regionOf({ center: [x, y], radius }, walls) {
  const near = walls.map(([a, b]) => [a[0] - x, a[1] - y, b[0] - a[0], b[1] - a[1]]);
  const angles = Array.from({ length: SIDES }, (_, i) => (i * TURN) / SIDES);
  for (const [ax, ay, dx, dy] of near) {
    const square = dx * dx + dy * dy,
      foot = -(ax * dx + ay * dy) / square;
    const at = (/** @type {number} */ share) => [ay + share * dy, ax + share * dx];
    if (Math.hypot(...at(Math.min(Math.max(foot, 0), 1))) <= 1e-6 * radius) return null;
    const half = Math.sqrt((radius ** 2 - Math.hypot(...at(foot)) ** 2) / square);
    for (const [v, u] of [0, 1, foot - half, foot + half].filter((s) => s >= 0 && s <= 1).map(at)) {
      for (const nudge of [-1e-9, 1e-9]) angles.push((Math.atan2(v, u) + nudge + TURN) % TURN);
    }
  }
  return angles
    .sort((a, b) => a - b)
    .map((angle) => {
      const u = Math.cos(angle),
        v = Math.sin(angle);
      let reach = radius;
      for (const [ax, ay, dx, dy] of near) {
        const cross = u * dy - v * dx,
          share = (ax * v - ay * u) / cross,
          ahead = (ax * dy - ay * dx) / cross;
        if (share >= 0 && share <= 1 && ahead > 0) reach = Math.min(reach, ahead);
      }
      return [x + reach * u, y + reach * v];
    });
}

/** @typedef {{left: number, right: number, at: (x: number) => number, bit: number}} Side */

/**
 * @param {number[][][]} polygons
 * @returns {Side[]}
 */
function sidesOf(polygons) {
  return polygons.flatMap((corners, owner) =>
    corners.flatMap(([x, y], i) => {
      const [u, v] = corners[(i + 1) % corners.length],
        a = x + SHEAR * y,
        b = u + SHEAR * v;
      const at = (/** @type {number} */ place) => y + ((v - y) * (place - a)) / (b - a);
      return a === b ? [] : [{ left: Math.min(a, b), right: Math.max(a, b), at, bit: 1 << owner }];
    }),
  );
}

/**
 * Every x at which a side ends or two cross.
 * @param {Side[]} sides
 */
function stopsOf(sides) {
  const stops = sides.flatMap((side) => [side.left, side.right]);
  for (const a of sides) {
    for (const b of sides) {
      const left = Math.max(a.left, b.left),
        right = Math.min(a.right, b.right);
      if (a.bit >= b.bit || left >= right) continue;
      const first = a.at(left) - b.at(left),
        last = a.at(right) - b.at(right);
      if (first * last < 0) stops.push(left + ((right - left) * first) / (first - last));
    }
  }
  return [...new Set(stops)].sort((a, b) => a - b);
}

/**
 * Cut the plane into trapezoids between the sides of some polygons, and join the uncovered ones.
 * @param {number[][][]} polygons
 * @param {number} thinnest Less than this is rounding.
 * @returns {{cells: Map<number, number[]>, holes: number[][][][]}} A point for each set of sensors
 *   that covers some ground alone, by their bits; and the trapezoids of each hole.
 */
export function overlayOf(polygons, thinnest) {
  const sides = sidesOf(polygons),
    stops = stopsOf(sides),
    cells = new Map(),
    rooms = new Map();
  const parents = [0],
    shapes = [/** @type {number[][]} */ ([])]; // Number 0 is the outside.
  const root = (/** @type {number} */ i) => {
    while (parents[i] !== i) i = parents[i] = parents[parents[i]];
    return i;
  };
  const unite = (/** @type {number} */ i, /** @type {number} */ j) =>
    (parents[Math.max(root(i), root(j))] = Math.min(root(i), root(j)));
  const everything = [{ number: 0, low: -Infinity, high: Infinity }];
  let open = everything;
  for (let i = 1, left = stops[0]; i < stops.length; i++) {
    const right = stops[i],
      middle = (left + right) / 2;
    if (right - left < thinnest) continue;
    const crossed = sides.filter((side) => side.left < middle && middle < side.right);
    crossed.sort((a, b) => a.at(middle) - b.at(middle));
    const next = [];
    for (let j = 0, bits = 0; j <= crossed.length; bits ^= crossed[j++]?.bit) {
      const [low, high] = [
        crossed[j - 1]?.at ?? (() => -Infinity),
        crossed[j]?.at ?? (() => Infinity),
      ];
      const height = high(middle) - low(middle),
        y = (high(middle) + low(middle)) / 2;
      if (height < thinnest) continue;
      if (bits && height > (rooms.get(bits) ?? 0)) {
        rooms.set(bits, height);
        cells.set(bits, [middle - SHEAR * y, y]);
      }
      if (bits) continue;
      const number = parents.length,
        corners = [
          [left, low],
          [right, low],
          [right, high],
          [left, high],
        ];
      parents.push(height < Infinity ? number : 0);
      shapes.push(corners.map((/** @type {any} */ [x, at]) => [x - SHEAR * at(x), at(x)]));
      for (const before of open) {
        // The tip of a wedge is narrower than any limit, so touching is enough.
        if (Math.min(before.high, high(left)) >= Math.max(before.low, low(left)))
          unite(before.number, number);
      }
      next.push({ number, low: low(right), high: high(right) });
    }
    [open, left] = [next, right];
  }
  for (const last of open) unite(last.number, 0);
  const holes = new Map();
  shapes.forEach(
    (shape, i) => root(i) && holes.set(root(i), [...(holes.get(root(i)) ?? []), shape]),
  );
  const width = (/** @type {number[][]} */ [a, b, c, d]) => Math.max(d[1] - a[1], c[1] - b[1]);
  return {
    cells,
    holes: [...holes.values()].filter((own) => Math.max(...own.map(width)) > 100 * thinnest),
  };
}
