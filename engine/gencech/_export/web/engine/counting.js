// Count the simplices of every dimension without listing them, since a pile has billions.
// A set of balls is a simplex unless it holds a smallest set that fails, and those are small.

/**
 * @param {bigint[]} a
 * @param {bigint[]} b Polynomials, whose term k counts the sets of k.
 */
const plus = (a, b) => (a.length > b.length ? a : b).map((_, k) => (a[k] ?? 0n) + (b[k] ?? 0n));

/**
 * @param {bigint[]} a
 * @param {bigint[]} b
 */
function times(a, b) {
  const product = Array(a.length + b.length - 1).fill(0n);
  a.forEach((x, i) => b.forEach((y, j) => (product[i + j] += x * y)));
  return product;
}

/**
 * Count the subsets of some balls that hold no banned set.
 * @param {number[]} balls
 * @param {number[][]} banned
 * @param {{steps: number}} budget
 * @returns {bigint[]}
 */
function allowedSets(balls, banned, budget) {
  if ((budget.steps -= 1 + banned.length) < 0) return [];
  const lone = new Set(banned.filter((set) => set.length === 1).flat());
  banned = banned.filter((set) => !set.some((ball) => lone.has(ball)));
  const conflicts = new Map(balls.filter((ball) => !lone.has(ball)).map((ball) => [ball, 0]));
  for (const set of banned)
    for (const ball of set) conflicts.set(ball, (conflicts.get(ball) ?? 0) + 1);
  let free = [1n],
    worst = -1,
    most = 0;
  for (const [ball, count] of conflicts) {
    if (!count) free = times(free, [1n, 1n]);
    if (count > most) [worst, most] = [ball, count];
  }
  if (!most) return free;
  const rest = [...conflicts.keys()].filter((ball) => conflicts.get(ball) && ball !== worst);
  const without = allowedSets(
    rest,
    banned.filter((set) => !set.includes(worst)),
    budget,
  );
  const within = allowedSets(
    rest,
    banned.map((set) => set.filter((ball) => ball !== worst)),
    budget,
  );
  return budget.steps < 0 ? [] : times(free, plus(without, [0n, ...within]));
}

/**
 * @param {import("./complex.js").Level[]} levels Up to the dimension of the space.
 * @param {string} kind
 * @returns {number[] | null} Null where counting would take too long.
 */
export function countAll(levels, kind) {
  const higher = levels[0].rows.map(() => /** @type {Set<number>} */ (new Set()));
  for (const [i, j] of levels[1].rows) higher[i].add(j);
  // A hollow simplex bans itself for its own lowest ball, and for each lower neighbour of all.
  const hollow = higher.map(() => /** @type {number[][]} */ ([]));
  for (let k = 2; k < levels.length && kind === "cech"; k++) {
    const { rows, facets, isCech } = levels[k];
    rows.forEach((row, i) => {
      if (!isCech[i] && facets[i].every((facet) => levels[k - 1].isCech[facet]))
        hollow[row[0]].push(row);
    });
  }
  const budget = { steps: 3e7 };
  /** @type {bigint[]} */
  let total = [];
  higher.forEach((near, lowest) => {
    const balls = [...near],
      banned = hollow[lowest].map((row) => row.slice(1));
    for (const i of balls) {
      for (const j of balls) if (i < j && !higher[i].has(j)) banned.push([i, j]);
      for (const row of hollow[i]) if (row.every((ball) => near.has(ball))) banned.push(row);
    }
    total = plus(total, allowedSets(balls, banned, budget));
  });
  return budget.steps < 0 ? null : total.filter((count) => count).map(Number);
}
