// Algorithms 2 and 4 of the paper, in floats: a point in all the balls of each Čech simplex.

import { radicalCenter } from "./meeting.js";

/** @typedef {import("./meeting.js").Ball} Ball */
/** @typedef {{point: number[], kind: number, makers: number[]}} Witness */

export const CENTER = 0,
  INHERITED = 1,
  CROSSING = 2,
  SOLVED = 3;
const SLACK = 1e-12;

/**
 * @param {number[]} a
 * @param {number[]} b
 */
export const minus = (a, b) => a.map((x, axis) => x - b[axis]);
/**
 * @param {number[]} a
 * @param {number[]} b
 */
const inner = (a, b) => a.reduce((sum, x, axis) => sum + x * b[axis], 0);
/**
 * @param {number[]} a
 * @param {number} share
 * @param {number[]} b
 */
export const along = (a, share, b) => a.map((x, axis) => x + share * b[axis]);

/**
 * @param {number[]} a
 * @param {number[]} b
 */
export function distance(a, b) {
  let sum = 0;
  for (let axis = 0; axis < a.length; axis++) sum += (a[axis] - b[axis]) ** 2;
  return Math.sqrt(sum);
}

/**
 * @param {Ball} ball
 * @param {number[]} point
 */
function holdsPoint({ center, radius }, point, room = 0) {
  const slack = SLACK * (radius + Math.abs(center[0]) + Math.abs(center[1]));
  return distance(center, point) + room <= radius + slack;
}

/**
 * The middle of the chord or circle in which two rims cross, and its radius.
 * @param {Ball} a
 * @param {Ball} b
 * @returns {Ball | null}
 */
function creaseOf(a, b) {
  if (a.radius > b.radius) [a, b] = [b, a]; // It is most accurate from the smaller.
  const apart = distance(a.center, b.center);
  if (!apart || apart < Math.abs(a.radius - b.radius) * (1 - SLACK)) return null;
  const ahead = (apart + ((a.radius - b.radius) * (a.radius + b.radius)) / apart) / 2;
  const center = along(a.center, ahead / apart, minus(b.center, a.center));
  return { center, radius: Math.sqrt(Math.max(a.radius ** 2 - ahead ** 2, 0)) };
}

/**
 * Where two circles of one plane cross, the left one first.
 * @param {Ball} a
 * @param {Ball} b
 * @param {number[]} [normal] Of the plane, in space.
 */
function crossings(a, b, normal) {
  const chord = creaseOf(a, b);
  if (!chord) return [];
  const [x, y, z] = minus(b.center, a.center),
    [u, v, w] = normal ?? [];
  const left = normal ? [v * z - w * y, w * x - u * z, u * y - v * x] : [-y, x];
  const reach = chord.radius / Math.sqrt(inner(left, left));
  return [along(chord.center, reach, left), along(chord.center, -reach, left)];
}

/**
 * Algorithm 2, Verify, for a simplex that is known to hold. Its last ball is the new one.
 * @param {Ball[]} balls
 * @param {number[]} row
 * @param {number[]} cached The witness of the rest.
 * @returns {Witness}
 */
function verify(balls, row, cached) {
  const rest = row.slice(0, -1),
    added = row[rest.length];
  const smallest = row.reduce((a, b) => (balls[b].radius < balls[a].radius ? b : a));
  const { center, radius } = balls[smallest];
  if (row.every((i) => holdsPoint(balls[i], center, radius))) {
    return { point: center, kind: CENTER, makers: [smallest] };
  }
  if (holdsPoint(balls[added], cached)) return { point: cached, kind: INHERITED, makers: [added] };
  const isInAll = (/** @type {number[]} */ point) => row.every((i) => holdsPoint(balls[i], point));
  for (const i of rest) {
    const found =
      center.length === 2
        ? { point: crossings(balls[i], balls[added]).find(isInAll), makers: [i, added] }
        : onCrease(balls, rest, i, added, isInAll);
    if (found?.point) return { point: found.point, kind: CROSSING, makers: found.makers };
  }
  return { point: leastPowerPoint(row.map((i) => balls[i])), kind: SOLVED, makers: [] };
}

/**
 * Algorithm 4, Verify3D: try the circle in which the new ball's sphere meets that of ball i.
 * @param {Ball[]} balls
 * @param {number[]} rest
 * @param {number} i
 * @param {number} added
 * @param {(point: number[]) => boolean} isInAll
 */
function onCrease(balls, rest, i, added, isInAll) {
  const crease = creaseOf(balls[i], balls[added]);
  if (!crease) return null;
  if (isInAll(crease.center)) return { point: crease.center, makers: [i, added] };
  const normal = minus(balls[added].center, balls[i].center),
    length = inner(normal, normal);
  for (const j of rest.filter((other) => other > i)) {
    const height = inner(minus(crease.center, balls[j].center), normal) / length;
    const radius = Math.sqrt(Math.max(balls[j].radius ** 2 - height * height * length, 0));
    const slice = { center: along(balls[j].center, height, normal), radius };
    const point = crossings(slice, crease, normal).find(isInAll);
    if (point) return { point, makers: [i, added, j] };
  }
  return null;
}

/**
 * It serves where rounding hid every crossing. It is the radical center of some of the balls.
 * @param {Ball[]} balls
 */
function leastPowerPoint(balls) {
  balls.sort((a, b) => a.radius - b.radius);
  const points = balls.map((ball) => ball.center);
  for (let mask = 3; mask < 1 << balls.length; mask++) {
    const some = balls.filter((_, i) => (mask >> i) & 1),
      [{ center }] = some;
    if (some.length < 2) continue;
    const { shares, whole } = radicalCenter(
      some.map((x) => x.center),
      some.map((x) => x.radius ** 2),
    );
    const moved = (
      /** @type {number[]} */ sum,
      /** @type {Ball} */ ball,
      /** @type {number} */ i,
    ) => along(sum, shares[i] / whole, minus(ball.center, center));
    if (whole > 0) points.push(some.reduce(moved, center));
  }
  const excess = (/** @type {number[]} */ point) =>
    Math.max(...balls.map((ball) => distance(ball.center, point) - ball.radius));
  return points.reduce((a, b) => (excess(b) < excess(a) ? b : a));
}

/**
 * Return the witnesses by level and simplex, up to the dimension of the space.
 * @param {Ball[]} balls
 * @param {import("./complex.js").Level[]} levels
 * @param {number} dimension
 */
export function findWitnesses(balls, levels, dimension) {
  /** @type {(Witness | undefined)[][]} */
  const found = [balls.map((ball, i) => ({ point: ball.center, kind: CENTER, makers: [i] }))];
  for (const [k, { rows, facets, isCech }] of levels.slice(1, dimension + 1).entries()) {
    found.push(
      rows.map((row, i) => {
        const cached = found[k][facets[i][k + 1]];
        return isCech[i] && cached ? verify(balls, row, cached.point) : undefined;
      }),
    );
  }
  return found;
}
