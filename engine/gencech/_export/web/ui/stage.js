// What is on the stage: one work, how it is looked at, and the picture and figures that follow it.

import { ballsOn } from "../engine/scenes.js";
import { distance } from "../engine/witnesses.js";
import { Camera } from "./camera.js";
import { Charts } from "./charts.js";
import { $, add, following, setText } from "./elements.js";
import { shortfalls } from "./judging.js";
import { PANE_NAMES, Painter, nameOf, shownProofs } from "./painting.js";
import { barInWords, nounOf, proofInWords } from "./wording.js";

/** @typedef {import("./work.js").Work} Work */
/** @typedef {import("./frames.js").Proof} Proof */
/** @typedef {import("../engine/barcode.js").Bar} Bar */

const COUNT_NAMES = ["Edges", "Triangles", "Tetrahedra"];

export class Stage {
  /**
   * @param {Work} work
   * @param {Record<string, Record<string, string>>} themes
   * @param {() => void} keep
   */
  constructor(work, themes, keep) {
    this.work = work;
    this.themes = themes;
    this.keep = keep;
    this.camera = new Camera(2);
    this.charts = new Charts((bar, time) => this.choose(bar, time));
    /** @type {Set<string>} */
    this.layers = new Set();
    /** @type {number | null} The id of the selected ball. */
    this.selected = null;
    /** @type {Proof | null} */
    this.proof = null;
    /** @type {{bar: Bar, kind: string, cycle: number[][]} | null} */
    this.chosen = null;
    /** @type {{scene: unknown, time: number, frame: import("./frames.js").Frame} | null} */
    this.found = null;
    this.view = this.message = "";
    this.isDue = this.isHeld = false;
    this.barcodeTimer = 0;
    this.dark = matchMedia("(prefers-color-scheme: dark)");
    this.dark.addEventListener("change", () => this.redraw());
    new ResizeObserver(() => this.resize()).observe($("panes"));
  }

  get frame() {
    const { scene, time } = this.work;
    if (this.found?.scene !== scene || this.found.time !== time) {
      this.found = { scene, time, frame: this.work.frame() };
      this.proof = null;
    }
    return this.found.frame;
  }

  /** @returns {import("./painting.js").Picture} */
  get picture() {
    const { frame, camera, layers, chosen, work } = this,
      colours = this.themes[this.dark.matches ? "dark" : "light"];
    const selected = frame.balls.findIndex((ball) => ball.id === this.selected);
    const field = work.scene.dimension === 2 ? work.entry.field : [];
    return {
      frame,
      camera,
      colours,
      layers,
      field,
      walls: work.walls,
      selected,
      proof: this.proof,
      chosen,
    };
  }

  /** @param {Work} work */
  open(work) {
    this.work = work;
    this.selected = this.chosen = this.found = null;
    this.message = "";
    this.layers = new Set(work.entry.shown);
    this.camera = new Camera(work.scene.dimension);
    this.show(work.entry.view);
    this.fit();
    this.chart();
  }

  /** @param {string} view */
  show(view) {
    this.view = view;
    for (const button of $("views").children)
      button.setAttribute("aria-pressed", button.value === view);
    $("panes").replaceChildren();
    for (const kind of view === "side_by_side" ? ["cech", "rips"] : [view]) {
      const label = PANE_NAMES[/** @type {"cech"} */ (kind)];
      add($("panes"), "canvas", { "data-kind": kind, role: "img", "aria-label": label });
    }
    this.resize();
  }

  resize() {
    for (const canvas of $("panes").children)
      this.camera.resize(canvas.clientWidth, canvas.clientHeight);
    this.redraw();
  }

  fit() {
    const { field, walls, frame } = this.picture,
      { dimension } = this.work.scene;
    const corners = [...field, ...walls].flat().map((center) => ({ center, radius: 0 }));
    const all = [...frame.balls, ...corners];
    this.camera.fit(all.length ? all : [{ center: Array(dimension).fill(0), radius: 4 }]);
    this.redraw();
  }

  /**
   * Run an edit as one step, and say why if it cannot be made.
   * @param {(work: Work) => void} change
   */
  edit(change) {
    this.message = "";
    try {
      if (!this.work.isLive) throw new Error(this.work.entry.limit);
      change(this.work);
    } catch (error) {
      this.say(`Not changed: ${/** @type {Error} */ (error).message}.`);
    }
    if (this.camera.middle.length !== this.work.scene.dimension) {
      this.camera = new Camera(this.work.scene.dimension);
      this.resize();
      this.fit();
    }
    this.chosen = null;
    this.keep();
    this.redraw();
    // The picture comes first, and a run of key presses gets one barcode.
    clearTimeout(this.barcodeTimer);
    this.barcodeTimer = setTimeout(() => this.isHeld || this.chart(), 120);
  }

  /** @param {string} message */
  say(message) {
    this.message = message;
    this.redraw();
  }

  /** @param {number | null} id */
  select(id) {
    this.selected = id;
    this.proof = null;
    this.message = "";
    this.redraw();
  }

  /** @param {Proof | null} proof */
  explain(proof) {
    this.proof = proof;
    this.message = "";
    this.redraw();
  }

  /** The witnesses at the same place as the one that is explained. */
  stacked() {
    const { proof, camera } = this,
      at = proof && camera.pixelOf(proof.point);
    return at
      ? shownProofs(this.picture).filter((each) => distance(camera.pixelOf(each.point), at) < 3)
      : [];
  }

  explainNextHere() {
    this.explain(following(this.stacked(), this.proof));
  }

  /** @param {number} time */
  goTo(time) {
    this.work.time = time;
    if (this.chosen && time < this.chosen.bar.birth) this.chosen = null;
    this.redraw();
  }

  /**
   * @param {Bar | null} bar
   * @param {number} [time] Where a click that chose no bar was.
   */
  choose(bar, time = 0) {
    this.chosen = bar && { bar, kind: bar.kind, cycle: bar.cycle() };
    this.message = "";
    if (bar && this.view !== "side_by_side" && this.view !== bar.kind)
      this.show(bar.kind === "rips" || this.view === "overlay" ? "overlay" : "cech");
    this.goTo(bar ? this.work.timeWithin(bar) : this.work.nearestStop(time));
    this.keep();
  }

  chart() {
    const { work } = this,
      hasBars = !work.walls.length;
    $("growing").hidden = $("charts").hidden = $("views").hidden = !hasBars;
    if (!hasBars) return;
    const { bars, span } = work.barcode();
    // If fewer bars made the page shorter, it would scroll back and move the picture.
    document.documentElement.style.minHeight = scrollY ? `${scrollY + innerHeight}px` : "";
    this.charts.show(bars, span, work.scene.dimension);
    $("grow").max = Math.max(...work.stops(), work.time);
    this.redraw();
  }

  redraw() {
    if (this.isDue) return;
    this.isDue = true;
    requestAnimationFrame(() => {
      this.isDue = false;
      if (!this.work.entry.still) this.draw();
    });
  }

  draw() {
    const { picture, camera } = this;
    // Under a finger, a busy picture gives up the finest pixels to keep up.
    const isHurried = this.isHeld && picture.frame.balls.length > 15;
    const ratio = Math.min(devicePixelRatio, isHurried ? 1 : 2);
    const [width, height] = [camera.width, camera.height].map((side) => Math.round(side * ratio));
    for (const canvas of $("panes").children) {
      if (canvas.width !== width || canvas.height !== height)
        Object.assign(canvas, { width, height });
      const pen = canvas.getContext("2d", { alpha: false });
      pen.setTransform(ratio, 0, 0, ratio, 0, 0);
      new Painter(pen, picture, canvas.dataset.kind).paint();
    }
    this.showCounts();
    this.showVerdict();
    if (this.isHeld) return; // The rest can wait for the finger to lift.
    this.showWords();
    this.showSelection();
    this.charts.point(this.work.time, this.chosen?.bar ?? null);
    $("grow").value = this.work.time;
    setText($("time"), `Radii ${this.work.entry.law}\nt = ${this.work.time}`);
  }

  showCounts() {
    const { cech, ripsOnly, betti, regions } = this.frame,
      isFlat = this.work.scene.dimension === 2;
    const listed = (/** @type {number} */ k) => cech[k]?.length;
    const columns = [
      ["Pieces", betti.cech[0], betti.rips[0]],
      [isFlat ? "Holes" : "Tunnels", betti.cech[1], betti.rips[1]],
      ["Voids", isFlat ? 0 : betti.cech[2], betti.rips[2]],
      ...COUNT_NAMES.map((name, k) => [
        name,
        listed(k),
        ripsOnly[k] && listed(k) + ripsOnly[k].length,
      ]),
    ];
    const [head, ...rows] = $("counts").rows;
    rows[1].hidden = Boolean(regions);
    setText(rows[0].cells[0], regions ? "Regions" : "Čech");
    columns.forEach((cells, i) =>
      [head, ...rows].forEach((row, j) => setText(row.cells[i + 1], String(cells[j] ?? "?"))),
    );
  }

  showVerdict() {
    const { entry, start, scene, time } = this.work;
    const isJudged = entry.conditions.length > 0 && !entry.needsApp;
    const lacking = isJudged ? shortfalls(entry.conditions, start, scene, time, this.frame) : [];
    if (isJudged && !entry.mayGrow && time !== entry.time)
      lacking.unshift(`Put Grow back to ${entry.time}.`);
    if (isJudged && scene.dimension !== start.dimension)
      lacking.unshift("This is another scene. Press Reset.");
    $("verdict").hidden = !isJudged;
    $("success").hidden = !isJudged || lacking.length > 0;
    setText($("lacking"), lacking.slice(0, 2).join(" "));
  }

  showWords() {
    const { work, frame, proof, chosen } = this,
      { dimension } = work.scene,
      noun = nounOf(dimension);
    const stacked = this.stacked();
    let hint = work.isLive ? `Drag a ${noun} to move it, or its rim to resize it.` : "";
    if (work.isLive && !ballsOn(work.scene).length) hint = `Tap or click to place a ${noun}.`;
    else if (dimension === 3) hint += " Drag the background to turn the scene.";
    else if (shownProofs(this.picture).length)
      hint += " Touch a yellow witness to see what it proves.";
    else if (this.layers.has("witnesses") && frame.cech[0]?.length)
      hint += " Zoom in to see the witnesses.";
    if (frame.regions && !frame.betti.cech.length)
      hint = "A sensor stands on a wall. Move it off to see the counts.";
    const about = proof ? proofInWords(proof, frame) : chosen && barInWords(chosen.bar, dimension);
    setText($("said"), this.message || about || hint);
    $("next").hidden = stacked.length < 2 || Boolean(this.message);
    if (proof) setText($("next"), `Next here (${stacked.indexOf(proof) + 1} of ${stacked.length})`);
  }

  showSelection() {
    const { work } = this,
      ball = work.scene.balls.find((each) => each.id === this.selected);
    [$("undo").disabled, $("redo").disabled, $("delete").disabled] = [
      !work.past.length,
      !work.future.length,
      !ball,
    ];
    $("numbers").disabled = !ball;
    setText(
      $("which"),
      ball ? `${nounOf(work.scene.dimension)} ${nameOf(ball)}` : "Nothing selected",
    );
    $("z").parentElement.hidden = work.scene.dimension === 2;
    ["x", "y", "z", "radius"].forEach((id, axis) => {
      if (document.activeElement !== $(id))
        $(id).value = (axis < 3 ? ball?.center[axis] : ball?.radius) ?? "";
    });
  }
}
