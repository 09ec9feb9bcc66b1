// Algorithms 1 and 3 of Chu, Vejdemo-Johansson and Ji: candidates, and one dimension from the last.
// One listing holds both complexes: every Rips simplex, with a flag for those that are Čech.

import { sharePoint, touch } from "./meeting.js";

/** @typedef {import("./meeting.js").Ball} Ball */

/**
 * The simplices of one dimension, in lexicographic order.
 * @typedef {object} Level
 * @property {number[][]} rows The balls of each, ascending.
 * @property {number[][]} facets Facet i lacks ball i, so the last is the one that it extends.
 * @property {boolean[]} isCech
 */

/**
 * @param {number} count How many balls there are.
 * @param {(i: number, j: number) => boolean} areJoined
 * @param {(row: number[]) => boolean} holds Asked only when all the facets hold.
 * @param {(levels: Level[]) => boolean} wantsMore
 */
export function listCliques(count, areJoined, holds, wantsMore) {
  const vertices = Array.from({ length: count }, (_, i) => [i]);
  /** @type {Level} */
  const edges = { rows: [], facets: [], isCech: [] };
  const joined = new Uint8Array(count * count);
  let starts = [0];
  for (let i = 0; i < count; i++) {
    for (let j = i + 1; j < count; j++) {
      if (!areJoined(i, j)) continue;
      joined[i * count + j] = 1;
      edges.rows.push([i, j]);
      edges.facets.push([j, i]);
      edges.isCech.push(true);
    }
    starts.push(edges.rows.length);
  }
  /** @type {Level[]} */
  const levels = [{ rows: vertices, facets: [], isCech: vertices.map(() => true) }, edges];
  while (wantsMore(levels)) {
    const [level, next] = kSimplex(levels[levels.length - 1], starts, joined, count, holds);
    levels.push(level);
    starts = next;
  }
  return levels;
}

/**
 * Algorithm 3, KSimplex. The simplices of `last` that extend facet f are those from `starts[f]` on.
 * @param {Level} last
 * @param {number[]} starts
 * @param {Uint8Array} joined
 * @param {number} count
 * @param {(row: number[]) => boolean} holds
 * @returns {[Level, number[]]} The next level, and its own starts.
 */
function kSimplex(last, starts, joined, count, holds) {
  /** @type {Level} */
  const level = { rows: [], facets: [], isCech: [] };
  const next = [0],
    end = (last.rows[0]?.length ?? 1) - 1,
    tips = last.rows.map((row) => row[end]);
  for (let simplex = 0; simplex < tips.length; simplex++) {
    const own = last.facets[simplex];
    // Algorithm 1, GenerateCandidate: a later sibling's ball already touches all but the last.
    for (let sibling = simplex + 1; sibling < starts[own[end] + 1]; sibling++) {
      const ball = tips[sibling];
      if (!joined[tips[simplex] * count + ball]) continue;
      const facets = own.map((facet) => tips.indexOf(ball, starts[facet]));
      facets.push(simplex);
      const row = last.rows[simplex].slice();
      row.push(ball);
      level.rows.push(row);
      level.facets.push(facets);
      level.isCech.push(facets.every((facet) => last.isCech[facet]) && holds(row));
    }
    next.push(level.rows.length);
  }
  return [level, next];
}

/**
 * List the complexes of some balls. Past d + 1 balls, Helly's theorem needs only the facets.
 * @param {Ball[]} balls
 * @param {number} dimension
 * @param {(levels: Level[]) => boolean} wantsMore
 */
export function listComplexes(balls, dimension, wantsMore) {
  const holds = (/** @type {number[]} */ row) =>
    row.length > dimension + 1 || sharePoint(row.map((i) => balls[i]));
  return listCliques(balls.length, (i, j) => touch(balls[i], balls[j]), holds, wantsMore);
}

/**
 * The numbers of one level's simplices in one complex.
 * @param {Level} level
 * @param {string} kind
 */
export function membersOf(level, kind) {
  const members = [];
  for (let i = 0; i < level.rows.length; i++)
    if (kind === "rips" || level.isCech[i]) members.push(i);
  return members;
}
