// A student's work on one scene: its present state, and the way back.

import { barsOf, ownTime } from "../engine/barcode.js";
import { decade, snapped } from "../engine/decimals.js";
import { ballsOn, readScene } from "../engine/scenes.js";
import { liveFrame, replayedFrame, walledFrame } from "./frames.js";
import { nounOf } from "./wording.js";

/** @typedef {import("../engine/scenes.js").Scene} Scene */
/** @typedef {import("../engine/scenes.js").SceneBall} SceneBall */
/** @typedef {import("../engine/barcode.js").Bar} Bar */

const MOST_UNDONE = 200;

export class Work {
  /**
   * @param {any} entry As page.py writes it.
   * @param {Record<string, number>} limits
   */
  constructor(entry, limits) {
    this.entry = entry;
    this.limits = limits;
    /** @type {Scene} */
    this.start = this.scene = readScene(entry.scene);
    /** @type {number} */
    this.time = entry.time;
    /** @type {Scene[]} */
    this.past = [];
    /** @type {Scene[]} */
    this.future = [];
    /** @type {{of: Scene, bars: Bar[], span: number} | null} */
    this.known = null;
  }

  get isLive() {
    return !this.entry.replay && !this.entry.still;
  }

  /** @returns {number[][][]} */
  get walls() {
    return this.scene.dimension === 2 ? this.entry.walls : [];
  }

  frame() {
    const { entry, scene, time } = this;
    if (entry.replay) return replayedFrame(scene, entry.replay, time, entry.growth);
    if (this.walls.length) return walledFrame(scene, this.walls);
    const asked = entry.conditions.map((/** @type {any} */ each) => each.quantity);
    return liveFrame(scene, time, entry.growth, asked.includes("rips_voids"));
  }

  /** The bars, and the last time that the slider reaches. */
  barcode() {
    const {
      scene,
      entry: { replay, growth },
    } = this;
    if (this.known?.of === scene) return this.known;
    /** @type {Bar[]} */
    const bars = replay
      ? replay.bars.map((/** @type {any} */ bar) => ({
          ...bar,
          death: bar.death ?? Infinity,
          cycle: () => bar.cycle,
        }))
      : barsOf(ballsOn(scene), scene.dimension, growth);
    const last = Math.max(0, ...bars.map((bar) => (bar.death < Infinity ? bar.death : bar.birth)));
    const span = Math.max(1.1 * last, 1.25 * ownTime(growth), this.entry.time) || 1;
    return (this.known = { of: scene, bars, span: Number(span.toPrecision(3)) });
  }

  /**
   * The times that the slider stops at.
   * @returns {number[]}
   */
  stops() {
    if (this.entry.replay)
      return this.entry.replay.stops.map((/** @type {any} */ stop) => stop.time);
    const { span } = this.barcode(),
      step = decade(span / 100);
    const even = Array.from({ length: Math.floor(span / step) + 1 }, (_, i) =>
      snapped(i * step, step),
    );
    return [...new Set([...even, this.entry.time, ownTime(this.entry.growth)])].sort(
      (a, b) => a - b,
    );
  }

  /** @param {number} wanted */
  nearestStop(wanted) {
    return this.stops().reduce((a, b) => (Math.abs(b - wanted) < Math.abs(a - wanted) ? b : a));
  }

  /**
   * A short decimal within a bar's life.
   * @param {Bar} bar
   */
  timeWithin({ birth, death }) {
    const middle = (birth + Math.min(death, Math.max(this.barcode().span, 1.1 * birth))) / 2;
    if (this.entry.replay) return this.nearestStop(middle);
    const short = Array.from({ length: 15 }, (_, i) => Number(middle.toPrecision(i + 2)));
    return short.find((time) => birth < time && time < death) ?? middle;
  }

  /**
   * Make one step that can be undone.
   * @param {Scene} scene
   * @param {Scene} [before]
   */
  commit(scene, before = this.scene) {
    const most = this.entry.walls.length ? this.limits.walls : this.limits[scene.dimension];
    if (ballsOn(scene).length > most) {
      throw new Error(
        `this page can follow at most ${most} ${nounOf(scene.dimension)}s; the app takes any number`,
      );
    }
    if (JSON.stringify(scene) !== JSON.stringify(before)) {
      this.past = [...this.past.slice(-MOST_UNDONE), before];
      this.future = [];
    }
    this.scene = scene;
  }

  undo() {
    this.travel(this.past, this.future);
  }

  redo() {
    this.travel(this.future, this.past);
  }

  /**
   * @param {Scene[]} from
   * @param {Scene[]} to
   */
  travel(from, to) {
    const scene = from.pop();
    if (!scene) return;
    to.push(this.scene);
    this.scene = scene;
  }

  /**
   * @param {number | null} id
   * @param {Partial<SceneBall>} change
   * @returns {Scene}
   */
  changing(id, change) {
    return {
      ...this.scene,
      balls: this.scene.balls.map((ball) => (ball.id === id ? { ...ball, ...change } : ball)),
    };
  }

  /**
   * @param {number | null} id
   * @returns {Scene}
   */
  without(id) {
    return { ...this.scene, balls: this.scene.balls.filter((ball) => ball.id !== id) };
  }

  /**
   * The new ball is as large as the median one.
   * @param {number[]} center
   * @returns {Scene}
   */
  adding(center) {
    const { balls } = this.scene,
      radii = balls
        .map((ball) => ball.radius)
        .filter(Boolean)
        .sort((a, b) => a - b);
    const id = Math.max(-1, ...[...balls, ...this.start.balls].map((ball) => ball.id)) + 1;
    return {
      ...this.scene,
      balls: [...balls, { id, center, radius: radii[radii.length >> 1] ?? 1 }],
    };
  }
}
