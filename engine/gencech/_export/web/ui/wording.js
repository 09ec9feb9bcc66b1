// What the page says about a witness and about a bar.

import { CENTER, CROSSING, INHERITED, SOLVED } from "../engine/witnesses.js";
import { nameOf } from "./painting.js";

const SIMPLEX_NAMES = ["an edge", "a triangle", "a tetrahedron"];

/** @param {number} dimension */
export const nounOf = (dimension) => (dimension === 2 ? "disk" : "ball");

/** @param {string[]} names */
const listed = (names) =>
  [names.slice(0, -1).join(", "), names[names.length - 1]].filter(Boolean).join(" and ");

/**
 * @param {import("./frames.js").Proof} proof
 * @param {import("./frames.js").Frame} frame
 */
export function proofInWords({ row, kind, makers, point }, { balls }) {
  const noun = nounOf(point.length),
    named = (/** @type {number[]} */ some) => listed(some.map((i) => nameOf(balls[i])));
  const others = row.filter((ball) => !makers.includes(ball));
  const source = others.length === 1 ? `centre of ${noun}` : "witness of";
  const crossing =
    makers.length < point.length
      ? "in the middle of the circle where the surfaces"
      : "where the rims";
  /** @type {Record<number, string>} */
  const origins = {
    [CENTER]: `It is the centre of ${noun} ${named(makers)}, which lies inside the rest.`,
    [INHERITED]: `It is the ${source} ${named(others)}, which lies in ${noun} ${named(makers)} too.`,
    [CROSSING]: `It was found ${crossing} of ${named(makers)} cross.`,
    [SOLVED]: "They barely touch.",
  };
  const proves = `This point is in ${noun}s ${named(row)}, so they form ${SIMPLEX_NAMES[row.length - 2]}.`;
  return `${proves} ${origins[kind] ?? ""}`.trim();
}

/**
 * @param {{kind: string, k: number}} bar
 * @param {number} dimension
 */
export function groupName({ kind, k }, dimension) {
  if (!k) return "Components";
  return `${kind === "rips" ? "Rips" : "Čech"} ${k === 2 ? "voids" : dimension === 2 ? "holes" : "tunnels"}`;
}

/** @param {number} value */
export const spelled = (value) => String(Number(value.toPrecision(4)));

/**
 * @param {import("../engine/barcode.js").Bar} bar
 * @param {number} dimension
 */
export function barInWords(bar, dimension) {
  const end = bar.death < Infinity ? `dies at ${spelled(bar.death)}` : "lives on";
  return `${groupName(bar, dimension)}: this one is born at ${spelled(bar.birth)}, and ${end}.`;
}
