// A lesson's conditions, judged as the app judges them. A quantity that is not known is never met.

import { ballsOn } from "../engine/scenes.js";
import { CENTER, CROSSING, INHERITED } from "../engine/witnesses.js";

/** @typedef {import("../engine/scenes.js").Scene} Scene */
/** @typedef {{quantity: string, relation: string, value: number, name: string}} Condition */

/** @type {Record<string, [string, (a: number, b: number) => boolean]>} */
const RELATIONS = {
  equals: ["", (a, b) => a === b],
  at_least: ["at least ", (a, b) => a >= b],
  at_most: ["at most ", (a, b) => a <= b],
};

/**
 * @param {Scene} start
 * @param {Scene} scene
 * @param {number} time
 * @param {import("./frames.js").Frame} frame
 * @returns {Record<string, () => number | undefined>}
 */
function quantitiesOf(start, scene, time, frame) {
  const before = new Map(ballsOn(start).map((ball) => [ball.id, ball])),
    now = ballsOn(scene);
  const kept = now.filter((ball) => before.has(ball.id));
  const triangles = (/** @type {number} */ kind) => () =>
    frame.proofs().filter((proof) => proof.row.length === 3 && proof.kind === kind).length;
  return {
    balls: () => now.length,
    scale: () => time,
    moved: () =>
      kept.filter(({ id, center }) => center.some((x, i) => x !== before.get(id)?.center[i]))
        .length +
      now.length +
      before.size -
      2 * kept.length,
    resized: () => kept.filter(({ id, radius }) => radius !== before.get(id)?.radius).length,
    groups: () => frame.betti.cech[0],
    holes: () => frame.betti.cech[1],
    voids: () => (scene.dimension === 2 ? 0 : frame.betti.cech[2]),
    rips_holes: () => frame.betti.rips[1],
    rips_voids: () => frame.betti.rips[2],
    edges: () => frame.cech[0]?.length,
    triangles: () => frame.cech[1]?.length,
    tetrahedra: () => frame.cech[2]?.length,
    rips_only_triangles: () => frame.hollow.length,
    centre_witnesses: triangles(CENTER),
    inherited_witnesses: triangles(INHERITED),
    crossing_witnesses: triangles(CROSSING),
  };
}

/**
 * Return a sentence for each condition that is not met.
 * @param {Condition[]} conditions
 * @param {Scene} start
 * @param {Scene} scene
 * @param {number} time
 * @param {import("./frames.js").Frame} frame
 */
export function shortfalls(conditions, start, scene, time, frame) {
  const quantities = quantitiesOf(start, scene, time, frame);
  return conditions.flatMap(({ quantity, relation, value, name }) => {
    const measured = quantities[quantity]?.(),
      [wanted, isMet] = RELATIONS[relation];
    if (measured !== undefined && isMet(measured, value)) return [];
    return [`${name}: ${measured ?? "unknown"}, needs ${wanted}${value}.`];
  });
}
