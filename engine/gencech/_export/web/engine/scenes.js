// Scene files, as far as the page reads them, and the one public function.

import { listComplexes, membersOf } from "./complex.js";
import { countAll } from "./counting.js";
import { bettiOf, pairUp } from "./homology.js";

/** @typedef {{id: number, center: number[], radius: number, label?: string, enabled?: boolean}} SceneBall */
/** @typedef {{dimension: number, balls: SceneBall[], [key: string]: any}} Scene */

/** @param {unknown} value */
const isUsable = (value) => typeof value === "number" && Math.abs(value) <= 1e100;

/**
 * Check the object of a scene file, and give each ball an id. Keys that are not known are kept.
 * @param {any} stored
 * @returns {Scene}
 */
export function readScene(stored) {
  if (!Array.isArray(stored?.balls) || (stored.format ?? "gencech-scene") !== "gencech-scene") {
    throw new Error("it is not a GenCech scene");
  }
  if (stored.version > 3) throw new Error("it is from a newer GenCech");
  if (stored.version > 2 && stored.cell != null)
    throw new Error("it has a periodic cell, which needs the GenCech app");
  const dimension = stored.dimension ?? stored.balls[0]?.center?.length ?? 2;
  if (dimension !== 2 && dimension !== 3) throw new Error("its dimension must be 2 or 3");
  const given = stored.balls
    .map((/** @type {any} */ ball) => ball?.id)
    .filter((/** @type {any} */ id) => id != null);
  const taken = new Set(given);
  if (taken.size < given.length || !given.every(Number.isSafeInteger)) {
    throw new Error("its ids must be distinct whole numbers");
  }
  const balls = stored.balls.map((/** @type {any} */ ball, /** @type {number} */ place) => {
    const { center, radius, label } = ball ?? {};
    if (!Array.isArray(center) || center.length !== dimension || !center.every(isUsable)) {
      throw new Error(`ball ${place + 1} needs a center of ${dimension} numbers`);
    }
    if (!isUsable(radius) || radius < 0)
      throw new Error(`ball ${place + 1} needs a radius of 0 or more`);
    if (label != null && typeof label !== "string")
      throw new Error(`the label of ball ${place + 1} must be text`);
    let id = ball.id ?? place;
    while (ball.id == null && taken.has(id)) id++;
    taken.add(id);
    return { ...ball, id };
  });
  return { format: "gencech-scene", version: 1, ...stored, dimension, balls };
}

/** @param {Scene} scene */
export const ballsOn = (scene) => scene.balls.filter((ball) => ball.enabled !== false);

/**
 * @param {import("./complex.js").Level[]} levels
 * @param {string} kind
 * @param {number} top
 */
export const homologyOf = (levels, kind, top) =>
  pairUp(
    levels,
    levels.slice(0, top + 1).map((level) => membersOf(level, kind)),
  );

/**
 * Return what `gencech analyze --json` says of the complexes of a scene's bare balls.
 * @param {any} stored
 */
export function analyze(stored) {
  const scene = readScene(stored),
    { dimension } = scene;
  const levels = listComplexes(ballsOn(scene), dimension, ({ length }) => length <= dimension);
  return {
    counts: countAll(levels, "cech"),
    betti: bettiOf(homologyOf(levels, "cech", dimension)),
    rips_counts: countAll(levels, "rips"),
    rips_betti: bettiOf(homologyOf(levels, "rips", dimension)),
  };
}
