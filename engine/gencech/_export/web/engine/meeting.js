// Whether a few balls share a point. Floats decide, and close calls are settled with BigInt.

import { asIntegers } from "./decimals.js";

/** @typedef {{center: number[], radius: number}} Ball */

/**
 * The point in the flat of the centers that has the same power in all of two to four balls. It
 * works on numbers and on BigInts alike, so it only adds, subtracts and multiplies.
 * @param {any[][]} centers
 * @param {any[]} weights The squared radii.
 * @returns {{shares: any[], whole: any, power: any}} The point is the mean of the centers by
 *   `shares`, which add up to `whole`. Its power is `power / (2 * whole)`.
 */
export function radicalCenter(centers, weights) {
  const zero = weights[0] - weights[0],
    [origin] = centers;
  const dot = (/** @type {number} */ i, /** @type {number} */ j) => {
    let sum = zero;
    for (let axis = 0; axis < origin.length; axis++) {
      sum += (centers[i][axis] - origin[axis]) * (centers[j][axis] - origin[axis]);
    }
    return sum;
  };
  const a = dot(1, 1),
    p = a + weights[0] - weights[1];
  let determinant = a,
    x = p,
    y = zero,
    z = zero,
    q = zero,
    r = zero;
  if (centers.length > 2) {
    const b = dot(1, 2),
      d = dot(2, 2);
    q = d + weights[0] - weights[2];
    determinant = a * d - b * b;
    x = d * p - b * q;
    y = a * q - b * p;
    if (centers.length > 3) {
      const c = dot(1, 3),
        e = dot(2, 3),
        f = dot(3, 3);
      const ab = c * e - b * f,
        ac = b * e - c * d,
        bc = b * c - a * e;
      r = f + weights[0] - weights[3];
      x = (d * f - e * e) * p + ab * q + ac * r;
      y = ab * p + (a * f - c * c) * q + bc * r;
      z = ac * p + bc * q + determinant * r;
      determinant = c * ac + e * bc + f * determinant;
    }
  }
  const whole = determinant + determinant,
    own = whole * weights[0];
  const shares = [whole - x - y - z, x, y, z];
  shares.length = centers.length;
  return { shares, whole, power: x * p + y * q + z * r - own - own };
}

/**
 * Whether balls share a point, given that they do when any one is left out. They fail to only if
 * their radical center lies between their centers, and outside them.
 * @param {Ball[]} balls
 */
export function sharePoint(balls) {
  const centers = balls.map((ball) => ball.center),
    weights = balls.map((ball) => ball.radius ** 2);
  let size = 0,
    offset = 0;
  for (const { center, radius } of balls) {
    size = Math.max(size, radius);
    for (let axis = 0; axis < center.length; axis++) {
      size = Math.max(size, Math.abs(center[axis] - centers[0][axis]));
      offset = Math.max(offset, Math.abs(center[axis]));
    }
  }
  // This bounds the rounding, and the gap between each float and its decimal.
  const square = size * size,
    doubt = 1e-11 * (1 + offset / size) * square ** (balls.length - 1);
  if (doubt > 1e-200 && doubt < 1e200 && doubt * square > 1e-280 && doubt * square < 1e280) {
    const { shares, power } = radicalCenter(centers, weights),
      least = Math.min(...shares);
    if (least < -doubt || power < -doubt * square) return true;
    if (least > doubt && power > doubt * square) return false;
  }
  return sharePointExactly(balls);
}

/** @param {Ball[]} balls */
function sharePointExactly(balls) {
  const [numbers] = asIntegers(balls.flatMap((ball) => [ball.radius, ...ball.center]));
  const width = numbers.length / balls.length;
  const rows = balls.map((_, i) => numbers.slice(i * width, (i + 1) * width));
  const { shares, power } = radicalCenter(
    rows.map((row) => row.slice(1)),
    rows.map(([r]) => r * r),
  );
  return power <= 0n || shares.some((share) => share <= 0n);
}

/**
 * @param {Ball} a
 * @param {Ball} b
 */
export function touch(a, b) {
  const reach = a.radius + b.radius;
  for (let axis = 0; axis < a.center.length; axis++) {
    const x = a.center[axis],
      y = b.center[axis];
    if (Math.abs(x - y) > reach + 1e-9 * (reach + Math.abs(x))) return false;
  }
  return sharePoint([a, b]);
}
