// Homology mod 2: which simplex kills the class that another gives birth to, and their cycles.

/** @typedef {import("./complex.js").Level} Level */

/**
 * @typedef {object} Pairing
 * @property {Level[]} levels
 * @property {number[][]} orders For each dimension, the simplices that count, as they appear.
 * @property {[number, number][][]} pairs For each but the last: a birth, and its death or -1.
 */

/**
 * The entries that are in just one of two ascending lists.
 * @param {number[]} a
 * @param {number[]} b
 */
function added(a, b) {
  const sum = [];
  let i = 0,
    j = 0;
  while (i < a.length && j < b.length) {
    if (a[i] < b[j]) sum.push(a[i++]);
    else if (b[j] < a[i]) sum.push(b[j++]);
    else (i++, j++);
  }
  return sum.concat(a.slice(i), b.slice(j));
}

/**
 * Reduce the coboundaries, last first. A simplex that killed a class is passed over.
 * @param {Level[]} levels
 * @param {number[][]} orders
 * @returns {Pairing}
 */
export function pairUp(levels, orders) {
  const pairs = [];
  let kills = new Uint8Array(levels[0].rows.length);
  for (let k = 0; k + 1 < orders.length; k++) {
    const above = orders[k + 1],
      { facets } = levels[k + 1];
    const cofacets = levels[k].rows.map(() => /** @type {number[]} */ ([]));
    for (let place = 0; place < above.length; place++) {
      for (const facet of facets[above[place]]) if (!kills[facet]) cofacets[facet].push(place);
    }
    const owners = new Int32Array(above.length).fill(-1),
      killers = new Uint8Array(facets.length);
    /** @type {[number, number][]} */
    const found = [];
    for (let place = orders[k].length - 1; place >= 0; place--) {
      const simplex = orders[k][place];
      if (kills[simplex]) continue;
      let column = cofacets[simplex];
      while (column.length && owners[column[0]] >= 0)
        column = added(column, cofacets[owners[column[0]]]);
      found.push([simplex, column.length ? above[column[0]] : -1]);
      if (!column.length) continue;
      cofacets[simplex] = column;
      owners[column[0]] = simplex;
      killers[above[column[0]]] = 1;
    }
    pairs.push(found);
    kills = killers;
  }
  return { levels, orders, pairs };
}

/**
 * @param {Pairing} pairing
 * @param {number} k
 */
const survivors = ({ pairs }, k) =>
  pairs[k].filter(([, death]) => death < 0).map(([birth]) => birth);

/** @param {Pairing} pairing */
export const bettiOf = (pairing) => pairing.pairs.map((_, k) => survivors(pairing, k).length);

/**
 * Reduce the boundaries of the k-simplices that kill a class, and of some more.
 * @param {Pairing} pairing
 * @param {number} k
 * @param {number[]} more
 * @returns {Map<number, {boundary: number[][], chain: number[][]}>} Both hold rows of balls.
 */
function reducedBoundaries({ levels, orders, pairs }, k, more) {
  const wanted = new Set([...pairs[k - 1].map(([, death]) => death), ...more]);
  const ranks = new Int32Array(levels[k - 1].rows.length),
    owners = new Map(),
    found = new Map();
  orders[k - 1].forEach((facet, place) => (ranks[facet] = place));
  for (const simplex of orders[k].filter((each) => wanted.has(each))) {
    let column = levels[k].facets[simplex].map((facet) => ranks[facet]).sort((a, b) => a - b);
    let chain = [simplex];
    for (let other; (other = owners.get(column[column.length - 1]));) {
      column = added(column, other.column);
      chain = added(chain, other.chain);
    }
    if (column.length) owners.set(column[column.length - 1], { column, chain });
    found.set(simplex, {
      boundary: column.map((place) => levels[k - 1].rows[orders[k - 1][place]]),
      chain: chain.map((each) => levels[k].rows[each]),
    });
  }
  return found;
}

/**
 * A cycle for each class of dimension k that never dies.
 * @param {Pairing} pairing
 * @param {number} k
 */
export function lastingCycles(pairing, k) {
  const births = survivors(pairing, k);
  const found = births.length ? reducedBoundaries(pairing, k, births) : new Map();
  return births.map((birth) => /** @type {number[][]} */ (found.get(birth).chain));
}

/**
 * The cycle that a simplex of dimension k + 1 fills.
 * @param {Pairing} pairing
 * @param {number} k
 * @param {number} death
 */
export const filledCycle = (pairing, k, death) =>
  reducedBoundaries(pairing, k + 1, []).get(death)?.boundary ?? [];
