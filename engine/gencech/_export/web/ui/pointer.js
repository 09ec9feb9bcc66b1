// Fingers and the mouse on the panes: place, move, resize, pan, turn and pinch.

import { radiusBefore } from "../engine/barcode.js";
import { decade, snapped } from "../engine/decimals.js";
import { distance, minus } from "../engine/witnesses.js";
import { $, following, nearest } from "./elements.js";
import { handleOf, shownProofs } from "./painting.js";

/** @typedef {import("./stage.js").Stage} Stage */
/** @typedef {{id: number, resizes: boolean}} Hold */

/**
 * The shortest decimals that reach every pixel.
 * @param {Stage} stage
 */
export const quantumOf = (stage) => decade(1 / stage.camera.scale);

/**
 * @param {Stage} stage
 * @param {number[]} pixel
 */
export function placeAt(stage, pixel) {
  stage.edit((work) =>
    work.commit(work.adding(stage.camera.pointAt(pixel).map((x) => snapped(x, quantumOf(stage))))),
  );
}

/**
 * What a press would take hold of: the handle, a center, a rim, or else the smallest ball there.
 * @param {Stage} stage
 * @param {number[]} pixel
 * @param {number} reach
 * @returns {Hold | null}
 */
function holdAt(stage, pixel, reach) {
  const { camera, frame } = stage;
  const balls = (stage.work.isLive ? frame.balls : []).map(({ id, center, radius }) => {
    const at = camera.pixelOf(center);
    return { id, at, apart: distance(at, pixel), radius: radius * camera.scale };
  });
  const selected = balls.find(({ id }) => id === stage.selected);
  const [center] = nearest(balls, ({ apart }) => apart, reach + 3);
  if (
    selected &&
    distance(handleOf(selected.at, selected.radius), pixel) <= (center?.apart ?? reach + 3)
  ) {
    return { id: selected.id, resizes: true };
  }
  if (center) return { id: center.id, resizes: false };
  const [rim] = nearest(
    balls.filter(({ radius }) => radius > 1.5 * reach),
    (x) => Math.abs(x.apart - x.radius),
    0.7 * reach,
  );
  if (rim) return { id: rim.id, resizes: true };
  const under = balls.filter(({ apart, radius }) => apart <= radius);
  const [body] =
    selected && under.includes(selected)
      ? [selected]
      : nearest(under, ({ apart }) => apart, Infinity);
  return body ? { id: body.id, resizes: false } : null;
}

/**
 * @param {Stage} stage
 * @param {number[]} pixel
 * @param {number} reach
 */
function proofsAt(stage, pixel, reach) {
  return nearest(
    shownProofs(stage.picture),
    (proof) => distance(stage.camera.pixelOf(proof.point), pixel),
    reach,
    0.5,
  );
}

/** One finger, from its press until it lifts. */
class Drag {
  /**
   * @param {Stage} stage
   * @param {number[]} pixel
   * @param {number} reach
   */
  constructor(stage, pixel, reach) {
    this.stage = stage;
    this.reach = reach;
    this.start = pixel;
    this.last = pixel;
    this.before = stage.work.scene;
    this.hold = holdAt(stage, pixel, reach);
    this.grown = stage.frame.balls.find((ball) => ball.id === this.hold?.id);
    this.hasMoved = false;
  }

  /** @param {number[]} pixel */
  move(pixel) {
    const { stage, hold, grown } = this,
      { camera, work } = stage,
      [dx, dy] = minus(pixel, this.last);
    if (!(this.hasMoved ||= distance(pixel, this.start) > this.reach / 3)) return;
    this.last = pixel;
    if (hold && grown) {
      const at = camera.pixelOf(grown.center),
        step = quantumOf(stage);
      if (hold.resizes) {
        const wanted =
          grown.radius + (distance(pixel, at) - distance(this.start, at)) / camera.scale;
        const radius = snapped(
          radiusBefore(Math.max(wanted, 0), work.time, work.entry.growth),
          step,
        );
        work.scene = work.changing(hold.id, { radius });
      } else {
        const center = camera.pointAt(minus(pixel, minus(this.start, at)), grown.center);
        work.scene = work.changing(hold.id, { center: center.map((x) => snapped(x, step)) });
      }
      stage.selected = hold.id;
      stage.chosen = null;
      stage.isHeld = true;
    } else if (camera.middle.length === 3) camera.turn(-dx / 120, dy / 120);
    else camera.pan([dx, dy]);
    stage.redraw();
  }

  finish() {
    const { stage, hold } = this;
    stage.isHeld = false;
    if (this.hasMoved)
      return hold ? stage.edit((work) => work.commit(work.scene, this.before)) : undefined;
    const proofs = proofsAt(stage, this.start, this.reach);
    if (proofs.length) stage.explain(following(proofs, stage.proof));
    else if (hold || stage.selected !== null || stage.proof || !stage.work.isLive)
      stage.select(hold?.id ?? null);
    else placeAt(stage, this.start);
  }

  cancel() {
    this.stage.work.scene = this.before;
    this.stage.isHeld = false;
    this.stage.redraw();
  }
}

/** @param {Stage} stage */
export function followPointers(stage) {
  const panes = $("panes");
  /** @type {Map<number, number[]>} */
  const pressed = new Map();
  /** @type {Drag | null} */
  let drag = null;
  let corner = [0, 0]; // Of the pane that the gesture began in.
  const pixelOf = (/** @type {MouseEvent} */ event) => {
    if (!pressed.size) {
      const box = /** @type {Element} */ (event.target).getBoundingClientRect();
      corner = [box.left, box.top];
    }
    return minus([event.clientX, event.clientY], corner);
  };
  const reachOf = (/** @type {PointerEvent} */ event) => (event.pointerType === "mouse" ? 9 : 17);

  panes.onpointerdown = (/** @type {PointerEvent} */ event) => {
    if (event.button || event.target === panes) return;
    pressed.set(event.pointerId, pixelOf(event));
    /** @type {Element} */ (event.target).setPointerCapture(event.pointerId);
    drag?.cancel(); // A second finger makes it a pinch.
    drag = pressed.size === 1 ? new Drag(stage, pixelOf(event), reachOf(event)) : null;
  };
  panes.onpointermove = (/** @type {PointerEvent} */ event) => {
    const pixel = pixelOf(event),
      last = pressed.get(event.pointerId);
    if (!last)
      return pressed.size || event.target === panes
        ? undefined
        : hover(stage, pixel, reachOf(event));
    const [other] = [...pressed].filter(([id]) => id !== event.pointerId).map(([, at]) => at);
    pressed.set(event.pointerId, pixel);
    if (!other) return drag?.move(pixel);
    stage.camera.pan(minus(pixel, last).map((x) => x / 2));
    const middle = pixel.map((x, axis) => (x + other[axis]) / 2);
    stage.camera.zoom(
      Math.max(distance(pixel, other), 10) / Math.max(distance(last, other), 10),
      middle,
    );
    stage.redraw();
  };
  panes.onpointerup = panes.onpointercancel = (/** @type {PointerEvent} */ event) => {
    if (!pressed.delete(event.pointerId)) return;
    if (event.type === "pointerup") drag?.finish();
    else drag?.cancel();
    drag = null;
  };
  // Or the browser takes a quick drag for a fling, and the next tap only stops that.
  panes.addEventListener("touchmove", (/** @type {Event} */ event) => event.preventDefault(), {
    passive: false,
  });
  // A bare wheel scrolls the page, until the picture has been clicked.
  panes.addEventListener(
    "wheel",
    (/** @type {WheelEvent} */ event) => {
      if (!event.ctrlKey && document.activeElement !== panes) return;
      event.preventDefault();
      stage.camera.zoom(event.deltaY < 0 ? 1.15 : 1 / 1.15, pixelOf(event));
      stage.redraw();
    },
    { passive: false },
  );
}

/**
 * A witness stays explained until another is pointed at.
 * @param {Stage} stage
 * @param {number[]} pixel
 * @param {number} reach
 */
function hover(stage, pixel, reach) {
  const proofs = proofsAt(stage, pixel, reach),
    hold = holdAt(stage, pixel, reach);
  if (proofs.length && !proofs.some((proof) => proof === stage.proof)) stage.explain(proofs[0]);
  $("panes").style.cursor = hold ? (hold.resizes ? "nwse-resize" : "move") : "";
}
