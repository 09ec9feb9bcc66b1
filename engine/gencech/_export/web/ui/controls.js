// The buttons, the slider, the number fields and the keys.

import { decade, decimalProduct, decimalSum, snapped } from "../engine/decimals.js";
import { ballsOn } from "../engine/scenes.js";
import { $, following } from "./elements.js";
import { shownProofs } from "./painting.js";
import { placeAt } from "./pointer.js";

/** @typedef {import("./stage.js").Stage} Stage */

/** @type {Record<string, [number, number]>} An axis of the view, and a sign. */
const NUDGES = {
  ArrowRight: [0, 1],
  ArrowLeft: [0, -1],
  ArrowUp: [1, 1],
  ArrowDown: [1, -1],
  PageUp: [2, 1],
  PageDown: [2, -1],
};
const PLAY_MS = 8000;

/** @param {Stage} stage */
export function connectControls(stage) {
  const zoom = (/** @type {number} */ factor) => (stage.camera.zoom(factor), stage.redraw());
  const actions = {
    add() {
      const count = stage.work.scene.balls.length;
      placeAt(stage, [stage.camera.width / 2, stage.camera.height / 2]);
      if (stage.work.scene.balls.length > count) stage.select(stage.work.scene.balls[count].id);
    },
    delete: () => stage.edit((work) => work.commit(work.without(stage.selected))),
    undo: () => stage.edit((work) => work.undo()),
    redo: () => stage.edit((work) => work.redo()),
    reset() {
      stage.goTo(stage.work.entry.time);
      if (stage.work.isLive) stage.edit((work) => work.commit(work.start));
      stage.select(null);
      stage.fit();
    },
    closer: () => zoom(1.4),
    further: () => zoom(1 / 1.4),
    fit: () => stage.fit(),
    next: () => stage.explainNextHere(),
  };
  for (const [id, act] of Object.entries(actions)) $(id).onclick = act;
  $("views").onclick = (/** @type {any} */ event) =>
    event.target.value && stage.show(event.target.value);
  $("layers").onchange = (/** @type {any} */ { target: box }) => {
    stage.layers[box.checked ? "add" : "delete"](box.value);
    stage.explain(null);
  };
  $("numbers").onchange = (/** @type {any} */ event) => typeNumber(stage, event.target);
  $("panes").onkeydown = (/** @type {KeyboardEvent} */ event) => {
    if (!event.ctrlKey && !event.metaKey && !event.altKey && pressKey(stage, event, actions))
      event.preventDefault();
  };
  document.onkeydown = (event) => {
    const key = event.key.toLowerCase(),
      isTyping = $("numbers").contains(event.target);
    if (!(event.ctrlKey || event.metaKey) || isTyping || (key !== "z" && key !== "y")) return;
    event.preventDefault();
    (key === "y" || event.shiftKey ? actions.redo : actions.undo)();
  };
  connectSlider(stage);
}

/**
 * @param {Stage} stage
 * @param {HTMLInputElement} field
 */
function typeNumber(stage, field) {
  stage.edit((work) => {
    const ball = work.scene.balls.find(({ id }) => id === stage.selected),
      axis = "xyz".indexOf(field.id);
    const value = field.value.trim()
      ? Number(field.value.replace("−", "-").replace(",", "."))
      : NaN;
    if (!ball || !(Math.abs(value) <= 1e100) || (axis < 0 && value < 0)) {
      throw new Error(`${field.id} must be a number${axis < 0 ? ", 0 or more" : ""}`);
    }
    const center = ball.center.map((x, i) => (i === axis ? value : x));
    work.commit(work.changing(ball.id, axis < 0 ? { radius: value } : { center }));
  });
}

/**
 * Tell whether the key has a use.
 * @param {Stage} stage
 * @param {KeyboardEvent} event
 * @param {Record<string, () => void>} actions
 */
function pressKey(stage, event, actions) {
  const { camera, work } = stage,
    key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  const ball = work.scene.balls.find(({ id }) => id === stage.selected),
    turn = event.shiftKey ? -1 : 1;
  const fine = decade(8 / camera.scale),
    step = decimalProduct(fine, event.shiftKey && key in NUDGES ? 10 : 1);
  const [axis, sign] = NUDGES[key] ?? [],
    grows = { "+": 1, "=": 1, "-": -1 }[key];
  if (ball && camera.axes[axis]) {
    const way = camera.axes[axis],
      grain = way.length === 2 ? fine : decimalProduct(fine, 0.1);
    const center = ball.center.map((x, i) => decimalSum(x, snapped(sign * step * way[i], grain)));
    stage.edit(() => work.commit(work.changing(ball.id, { center })));
  } else if (axis < 2) {
    if (camera.axes[2]) camera.turn(axis ? 0 : 0.1 * sign, axis ? 0.1 * sign : 0);
    else camera.pan(axis ? [0, 30 * sign] : [-30 * sign, 0]);
    stage.redraw();
  } else if (ball && grows) {
    stage.edit(() =>
      work.commit(
        work.changing(ball.id, { radius: Math.max(decimalSum(ball.radius, grows * step), 0) }),
      ),
    );
  } else if (grows) actions[grows > 0 ? "closer" : "further"]();
  else if (key === "n" && work.isLive)
    stage.select(
      following(
        ballsOn(work.scene).map(({ id }) => id),
        stage.selected,
        turn,
      ),
    );
  else if (key === "w") stage.explain(following(shownProofs(stage.picture), stage.proof, turn));
  else if (key === "Escape") stage.select(null);
  else if (key === "a") actions.add();
  else if (key === "Delete" || key === "Backspace") actions.delete();
  else return false;
  return true;
}

/** @param {Stage} stage */
function connectSlider(stage) {
  const slider = $("grow");
  let player = 0;
  const pause = () => {
    clearInterval(player);
    player = 0;
    $("play").textContent = "Play";
    stage.keep();
  };
  /** Tell whether there was a stop to go to. */
  const stepBy = (/** @type {number} */ sign) => {
    const beyond = stage.work.stops().filter((time) => sign * (time - stage.work.time) > 0);
    if (beyond.length) stage.goTo(beyond[sign > 0 ? 0 : beyond.length - 1]);
    return beyond.length > 0;
  };
  slider.oninput = () => stage.goTo(stage.work.nearestStop(Number(slider.value)));
  slider.onchange = slider.onpointerdown = pause;
  slider.onkeydown = (/** @type {KeyboardEvent} */ event) => {
    const [axis, sign] = NUDGES[event.key] ?? [];
    if (axis !== 0) return;
    event.preventDefault();
    stepBy(sign);
    pause();
  };
  $("play").onclick = () => {
    if (player) return pause();
    const { work } = stage,
      stops = work.stops(),
      steps = Math.ceil((16 * stops.length) / PLAY_MS);
    if (work.time === work.entry.time || work.time >= stops[stops.length - 1]) stage.goTo(stops[0]);
    $("play").textContent = "Pause";
    player = setInterval(
      () => {
        for (let i = 0; i < steps; i++)
          if (stage.work !== work || stage.chosen || !stepBy(1)) return pause();
      },
      (steps * PLAY_MS) / stops.length,
    );
    stage.chosen = null;
  };
}
