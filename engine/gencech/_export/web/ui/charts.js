// The barcode and the persistence diagram. A click on either chooses a bar.

import { $, add, following, nearest } from "./elements.js";
import { groupName, spelled } from "./wording.js";

/** @typedef {import("../engine/barcode.js").Bar} Bar */

const LEFT = 96,
  RIGHT = 350,
  ROW = 7,
  MOST_IN_A_GROUP = 12,
  SIDE = 200,
  EDGE = 24;

export class Charts {
  /** @param {(bar: Bar | null, time?: number) => void} choose */
  constructor(choose) {
    /** @type {{bar: Bar, y: number, mark: number[]}[]} */
    this.drawn = [];
    /** @type {Bar | null} */
    this.chosen = null;
    this.span = this.bottom = 1;
    $("bars").onclick = (/** @type {MouseEvent} */ event) => {
      const [x, y] = placeIn($("bars"), event);
      const off = (/** @type {{bar: Bar, y: number}} */ { bar, y: own }) =>
        Math.hypot(Math.max(this.x(bar.birth) - x, x - this.x(bar.death), 0), own - y);
      const [hit] = nearest(this.drawn, off, 10);
      choose(hit?.bar ?? null, (Math.max(x - LEFT, 0) / (RIGHT - LEFT)) * this.span);
    };
    // Where several bars have one point, each click goes on to the next.
    $("diagram").onclick = (/** @type {MouseEvent} */ event) => {
      const [x, y] = placeIn($("diagram"), event);
      const hits = nearest(
        this.drawn,
        ({ mark }) => Math.hypot(mark[0] - x, mark[1] - y),
        14,
        0.01,
      );
      if (hits.length)
        choose(
          following(
            hits.map(({ bar }) => bar),
            this.chosen,
          ),
        );
    };
    $("bars").onkeydown = (/** @type {KeyboardEvent} */ event) => {
      const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
      if (!step || !this.drawn.length) return;
      event.preventDefault();
      choose(
        following(
          this.drawn.map(({ bar }) => bar),
          this.chosen,
          step,
        ),
      );
    };
  }

  /** @param {number} time */
  x(time) {
    return LEFT + (RIGHT - LEFT) * Math.min(time / this.span, 1.02);
  }

  /**
   * @param {Bar[]} bars
   * @param {number} span
   * @param {number} dimension
   */
  show(bars, span, dimension) {
    const barcode = $("bars"),
      diagram = $("diagram");
    const place = (/** @type {number} */ time) => (SIDE - 2 * EDGE) * Math.min(time / span, 1.06);
    this.span = span;
    this.drawn = [];
    [barcode, diagram].forEach((chart) => chart.replaceChildren());
    add(diagram, "path", {
      class: "axis",
      d: `M${EDGE},${EDGE}V${SIDE - EDGE}H${SIDE - EDGE}M${EDGE},${SIDE - EDGE}L${SIDE - EDGE},${EDGE}`,
    });
    add(diagram, "text", { x: SIDE / 2 - 12, y: SIDE - 8 }, "birth");
    add(diagram, "text", { x: -SIDE / 2 - 14, y: 16, transform: "rotate(-90)" }, "death");
    let y = 10,
      hidden = 0;
    for (const name of new Set(bars.map((bar) => groupName(bar, dimension)))) {
      const group = bars.filter((bar) => groupName(bar, dimension) === name),
        top = y;
      group.sort((a, b) => b.death - b.birth - (a.death - a.birth));
      hidden += Math.max(group.length - MOST_IN_A_GROUP, 0);
      add(barcode, "text", { x: 0, y: y + 4 }, name);
      for (const bar of group.slice(0, MOST_IN_A_GROUP)) {
        const mark = [EDGE + place(bar.birth), SIDE - EDGE - place(bar.death)],
          style = bar.k ? bar.kind : "group";
        add(barcode, "path", {
          class: `bar ${style}`,
          d: `M${this.x(bar.birth)},${y}H${this.x(bar.death)}`,
        });
        add(diagram, "circle", {
          class: `point ${style}`,
          cx: mark[0],
          cy: mark[1],
          r: style === "rips" ? 4.5 : 3,
        });
        this.drawn.push({ bar, y, mark });
        y += ROW;
      }
      y = Math.max(y, top + 12) + 9;
    }
    this.bottom = y;
    add(barcode, "path", { class: "axis", d: `M${LEFT},${y}H${RIGHT}` });
    for (const time of [0, span / 2, span])
      add(
        barcode,
        "text",
        { class: "tick", x: this.x(time), y: y + 13 },
        spelled(Number(time.toPrecision(3))),
      );
    barcode.setAttribute("viewBox", `0 0 ${RIGHT + 16} ${y + 18}`);
    $("note").textContent = hidden ? `${hidden} of the shortest bars are left out.` : "";
    this.cursor = add(barcode, "path", { class: "cursor" });
    this.lit = [barcode, diagram].map((chart) => add(chart, "path", { class: "lit" }));
  }

  /**
   * @param {number} time
   * @param {Bar | null} bar
   */
  point(time, bar) {
    const own = this.drawn.find((each) => each.bar === bar),
      [line, ring] = this.lit ?? [];
    this.chosen = bar;
    this.cursor?.setAttribute("d", `M${this.x(time)},0V${this.bottom}`);
    line?.setAttribute(
      "d",
      own ? `M${this.x(own.bar.birth)},${own.y}H${this.x(own.bar.death)}` : "",
    );
    ring?.setAttribute("d", own ? `M${own.mark}m-7,0a7,7 0 1 0 14,0a7,7 0 1 0 -14,0` : "");
  }
}

/**
 * @param {SVGSVGElement} svg
 * @param {MouseEvent} event
 */
function placeIn(svg, event) {
  const box = svg.getBoundingClientRect(),
    scale = svg.viewBox.baseVal.width / box.width;
  return [(event.clientX - box.left) * scale, (event.clientY - box.top) * scale];
}
