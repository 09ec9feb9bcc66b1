// The barcodes of Čech and Rips, as all radii grow.

import { listCliques } from "./complex.js";
import { decimalProduct, decimalSum } from "./decimals.js";
import { filledCycle, pairUp } from "./homology.js";
import { radicalCenter } from "./meeting.js";
import { distance } from "./witnesses.js";

/** @typedef {import("./meeting.js").Ball} Ball */
/** @typedef {{kind: string, k: number, birth: number, death: number, cycle: () => number[][]}} Bar */

/** @param {string} growth */
export const ownTime = (growth) => (growth === "scale" ? 1 : 0);

/**
 * @param {number} radius
 * @param {number} time
 * @param {string} growth
 */
export function grownRadius(radius, time, growth) {
  if (time === ownTime(growth)) return radius;
  if (growth === "power") return Math.hypot(radius, Math.sqrt(time));
  return (growth === "scale" ? decimalProduct : decimalSum)(radius, time);
}

/**
 * The radius that has grown to this one.
 * @param {number} radius
 * @param {number} time
 * @param {string} growth
 */
export function radiusBefore(radius, time, growth) {
  if (growth === "power") return Math.sqrt(Math.max(radius * radius - time, 0));
  return growth === "scale" ? radius / (time || 1) : Math.max(radius - time, 0);
}

/**
 * @param {Ball} a
 * @param {Ball} b
 * @param {string} growth
 */
function edgeBirth(a, b, growth) {
  if (a.radius > b.radius) [a, b] = [b, a]; // A giant's square would swamp the time.
  const apart = distance(a.center, b.center),
    reach = a.radius + b.radius;
  if (growth === "scale") return apart ? apart / reach : 0;
  if (apart <= reach) return 0;
  if (growth === "offset") return (apart - reach) / 2;
  return ((apart + ((a.radius - b.radius) * reach) / apart) / 2) ** 2 - a.radius ** 2;
}

/**
 * When balls come to share a point, given when their last facet did. Until then their radical
 * center lies between them, and its power is a quadratic in the time, or under "scale" in its
 * square.
 * @param {Ball[]} balls
 * @param {number} since
 * @param {string} growth
 */
function birthAfter(balls, since, growth) {
  // The smallest ball is the origin, since a giant's size would swamp the others in rounding.
  balls.sort((a, b) => a.radius - b.radius);
  const centers = balls.map((ball) => ball.center),
    first = growth === "scale" ? since * since : since;
  const at = (/** @type {number} */ s) =>
    radicalCenter(
      centers,
      balls.map(({ radius: r }) => {
        return growth === "scale" ? r * r * s : growth === "offset" ? (r + s) ** 2 : r * r + s;
      }),
    );
  const { shares, whole, power } = at(first);
  const size = centers.slice(1).reduce((all, at) => all * distance(at, centers[0]) ** 2, 1);
  // Centers that lie in a smaller flat have no radical center, and their shares are only rounding.
  if (!(whole > 1e-12 * size)) return since;
  if (!(power > 0 && shares.every((share) => share > 0))) return since;
  const apart = distance(centers[0], centers[1]) ** (growth === "offset" ? 1 : 2);
  const step = growth === "scale" ? first : Math.max(first, apart);
  const ahead = at(first + step).power / power,
    behind = at(first - step).power / power;
  const slope = (ahead - behind) / 2,
    bend = (ahead + behind) / 2 - 1;
  const root = first + (2 * step) / (Math.sqrt(Math.max(slope ** 2 - 4 * bend, 0)) - slope);
  if (!(root >= first)) return since;
  return growth === "scale" ? Math.sqrt(root) : root;
}

/**
 * Return the bars of every dimension below that of the space. Rips has the same components as Čech.
 * @param {Ball[]} balls
 * @param {number} dimension
 * @param {string} growth
 */
export function barsOf(balls, dimension, growth) {
  // High powers of very large or small lengths would leave the range of floats.
  const unit = 2 ** Math.round(Math.log2(Math.max(...balls.map((ball) => ball.radius)) || 1));
  const scaled = balls.map(({ center, radius }) => {
    return { center: center.map((x) => x / unit), radius: radius / unit };
  });
  const tick = growth === "scale" ? 1 : growth === "offset" ? unit : unit * unit;
  return barsInUnits(scaled, dimension, growth).map((bar) => {
    return { ...bar, birth: bar.birth * tick, death: bar.death * tick };
  });
}

/**
 * @param {Ball[]} balls
 * @param {number} dimension
 * @param {string} growth
 */
function barsInUnits(balls, dimension, growth) {
  const levels = listCliques(
    balls.length,
    () => true,
    () => true,
    ({ length }) => length <= dimension,
  );
  const edges = levels[1].rows.map(([i, j]) => edgeBirth(balls[i], balls[j], growth));
  /** @type {Bar[]} */
  const bars = [];
  for (const kind of ["cech", "rips"]) {
    const births = [balls.map(() => 0), edges];
    for (const { rows, facets } of levels.slice(2)) {
      const below = births[births.length - 1];
      births.push(
        rows.map((row, i) => {
          const since = facets[i].reduce((last, facet) => Math.max(last, below[facet]), 0);
          return kind === "rips" || since === Infinity
            ? since
            : birthAfter(
                row.map((b) => balls[b]),
                since,
                growth,
              );
        }),
      );
    }
    const orders = births.map((times) =>
      [...times.keys()]
        .filter((i) => times[i] < Infinity)
        .sort((i, j) => times[i] - times[j] || i - j),
    );
    const pairing = pairUp(levels, orders);
    for (let k = kind === "rips" ? 1 : 0; k < dimension; k++) {
      for (const [born, killer] of pairing.pairs[k]) {
        const birth = births[k][born],
          death = killer < 0 ? Infinity : births[k + 1][killer];
        const cycle = () => (killer < 0 ? [levels[k].rows[born]] : filledCycle(pairing, k, killer));
        if (death > birth * (1 + 1e-9)) bars.push({ kind, k, birth, death, cycle });
      }
    }
  }
  return bars;
}
