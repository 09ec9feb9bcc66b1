// What is shown of a scene at one time. It is found live, or else read from what the app recorded.

import { grownRadius } from "../engine/barcode.js";
import { listCliques, listComplexes } from "../engine/complex.js";
import { bettiOf, lastingCycles } from "../engine/homology.js";
import { overlayOf, regionOf } from "../engine/regions.js";
import { ballsOn, homologyOf } from "../engine/scenes.js";
import { findWitnesses } from "../engine/witnesses.js";

/** @typedef {import("../engine/scenes.js").Scene} Scene */
/** @typedef {import("../engine/witnesses.js").Witness & {row: number[]}} Proof */

/**
 * @typedef {object} Frame
 * @property {import("../engine/scenes.js").SceneBall[]} balls Those that are on, as grown.
 * @property {number[][][]} cech The edges, the triangles and, if they are known, the tetrahedra.
 * @property {number[][][]} ripsOnly Likewise.
 * @property {number[][]} hollow The triangles that are in Rips only.
 * @property {{cech: number[], rips: number[]}} betti A number that is not known is left out.
 * @property {number[][][]} loops Cycles of edges. Each hole lies inside one of them.
 * @property {number[][]} shells The triangles round the voids.
 * @property {() => Proof[]} proofs
 * @property {import("../engine/meeting.js").Ball[]} [voids] In a replay, a ball of each void's volume.
 * @property {number[][][]} [regions] Among walls, the polygon of each ball.
 * @property {number[][][]} [holePieces] There, polygons that make up the holes.
 */

export const IN_COMMON = 4; // The kind of a witness among walls.
// Past so many triangles in the plane, tetrahedra and the voids of Rips are left unknown.
const MOST_FOR_TETRAHEDRA = 2500,
  MOST_FOR_VOIDS = 300;

/** @param {import("../engine/complex.js").Level[]} levels */
function splitLevels(levels) {
  const of = (/** @type {boolean} */ wanted) =>
    levels.slice(1).map(({ rows, isCech }) => rows.filter((_, i) => isCech[i] === wanted));
  const ripsOnly = of(false);
  return { cech: of(true), ripsOnly, hollow: ripsOnly[1] };
}

/**
 * @template T
 * @param {() => T} find
 * @returns {() => T}
 */
function once(find) {
  /** @type {T | undefined} */
  let found;
  return () => (found ??= find());
}

/**
 * @param {Scene} scene
 * @param {number} time
 * @param {string} growth
 */
const grownBalls = (scene, time, growth) =>
  ballsOn(scene).map((ball) => ({ ...ball, radius: grownRadius(ball.radius, time, growth) }));

/**
 * @param {Scene} scene
 * @param {number} time
 * @param {string} growth
 * @param {boolean} wantsVoids
 * @returns {Frame}
 */
export function liveFrame(scene, time, growth, wantsVoids) {
  const balls = grownBalls(scene, time, growth),
    { dimension } = scene;
  const levels = listComplexes(
    balls,
    dimension,
    (found) =>
      found.length <= dimension ||
      (found.length === 3 && found[2].rows.length <= MOST_FOR_TETRAHEDRA),
  );
  const hasVoids = levels.length > 3 && (wantsVoids || levels[2].rows.length <= MOST_FOR_VOIDS);
  const cech = homologyOf(levels, "cech", dimension);
  return {
    balls,
    ...splitLevels(levels),
    betti: {
      cech: bettiOf(cech),
      rips: bettiOf(homologyOf(levels, "rips", hasVoids ? 3 : dimension)),
    },
    loops: dimension === 2 ? lastingCycles(cech, 1) : [],
    shells: dimension === 3 ? lastingCycles(cech, 2).flat() : [],
    proofs: once(() =>
      findWitnesses(balls, levels, dimension).flatMap((own, k) =>
        own.flatMap((witness, i) => (k && witness ? [{ ...witness, row: levels[k].rows[i] }] : [])),
      ),
    ),
  };
}

/**
 * The nerve of the regions. With a sensor on a wall, the page leaves the counts unknown.
 * @param {Scene} scene
 * @param {number[][][]} walls
 * @returns {Frame}
 */
export function walledFrame(scene, walls) {
  const balls = ballsOn(scene),
    found = balls.map((ball) => regionOf(ball, walls));
  const regions = found.map((region) => region ?? []),
    isKnown = found.every(Boolean);
  const { cells, holes } = overlayOf(regions, 1e-7 * Math.max(...balls.map((ball) => ball.radius)));
  const pointIn = (/** @type {number[]} */ row) =>
    [...cells].find(([bits]) => row.every((ball) => (bits >> ball) & 1))?.[1];
  const meet = (/** @type {number[]} */ row) => Boolean(pointIn(row));
  const levels = listCliques(
    balls.length,
    (i, j) => meet([i, j]),
    meet,
    ({ length }) => length < 4,
  );
  const { cech } = splitLevels(levels),
    [groups] = bettiOf(homologyOf(levels, "cech", 1));
  return {
    balls,
    cech: isKnown ? cech : [],
    ripsOnly: [],
    hollow: [],
    betti: { cech: isKnown ? [groups, holes.length] : [], rips: [] },
    loops: [],
    shells: [],
    proofs: () =>
      cech
        .slice(0, 2)
        .flat()
        .map((row) => ({ row, point: pointIn(row) ?? [], kind: IN_COMMON, makers: [] })),
    regions,
    holePieces: holes.flat(),
  };
}

/**
 * A recorded simplex shows from the stop at which it appeared.
 * @param {Scene} scene
 * @param {any} replay As page_replay.py writes it.
 * @param {number} time
 * @param {string} growth
 * @returns {Frame}
 */
export function replayedFrame(scene, replay, time, growth) {
  const stop = replay.stops.findIndex((/** @type {any} */ each) => each.time === time),
    now = replay.stops[stop];
  /** @type {{balls: number[][], rips: number[], cech: number[], witnesses: number[][], origins: number[]}[]} */
  const levels = replay.levels;
  const ripsOnly = levels.map((x) =>
    x.balls.filter((_, i) => x.rips[i] <= stop && !(x.cech[i] <= stop)),
  );
  return {
    balls: grownBalls(scene, time, growth),
    cech: levels.map((level) => level.balls.filter((_, i) => level.cech[i] <= stop)),
    ripsOnly,
    hollow: ripsOnly[1],
    betti: { cech: now.betti[0], rips: now.betti[1] ?? [] },
    loops: now.loops.map((/** @type {number[]} */ loop) =>
      loop.map((i, at) => [i, loop[(at + 1) % loop.length]]),
    ),
    shells: [],
    voids: now.voids,
    proofs: once(() =>
      levels.flatMap((level) =>
        level.cech.flatMap((first, i) => {
          const row = level.balls[i],
            origin = level.origins[i];
          const point = level.witnesses[i].map((x, axis) => replay.middle[axis] + replay.unit * x);
          const makers = row.filter((_, at) => (origin >> at) & 1);
          return first <= stop ? [{ row, point, kind: origin >> 4, makers }] : [];
        }),
      ),
    ),
  };
}
