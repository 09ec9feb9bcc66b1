// A student's scene outside the page: in the browser's storage, in a link, and in a file.

import { readScene } from "../engine/scenes.js";
import { add } from "./elements.js";

/** @typedef {import("../engine/scenes.js").Scene} Scene */
/** @typedef {{scene: Scene, time?: number}} Kept */

const LARGEST_FILE = 2_000_000,
  LONGEST_LINK = 60_000;

/** @param {string} text */
function parsed(text) {
  try {
    return JSON.parse(text);
  } catch {
    throw new Error("it is damaged, or not a GenCech scene");
  }
}

/**
 * @param {any} stored
 * @returns {Kept}
 */
function keptIn(stored) {
  const { time } = stored ?? {};
  return {
    scene: readScene(stored?.scene),
    time: typeof time === "number" && time >= 0 && time < 1e50 ? time : undefined,
  };
}

/**
 * Tell whether it could be stored. Some browsers store nothing for a local file.
 * @param {string} key
 * @param {Kept} kept
 */
export function remember(key, kept) {
  try {
    localStorage.setItem(key, JSON.stringify(kept));
    return true;
  } catch {
    return false;
  }
}

/** @param {string} key */
export function recall(key) {
  try {
    return keptIn(parsed(localStorage.getItem(key) ?? ""));
  } catch {
    return null;
  }
}

/**
 * The part of an address that holds a scene's balls.
 * @param {Kept} kept
 */
export function inLink({ scene: { dimension, balls }, time }) {
  const bytes = new TextEncoder().encode(JSON.stringify({ scene: { dimension, balls }, time }));
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""))
    .replace(/\+/g, "-")
    .replace(/\//g, "_")
    .replace(/=/g, "");
}

/** @param {string} text */
export function fromLink(text) {
  if (text.length > LONGEST_LINK) throw new Error("it is too long");
  if (!/^[\w-]*$/.test(text) || text.length % 4 === 1) throw new Error("it is damaged");
  const bytes = Uint8Array.from(atob(text.replace(/-/g, "+").replace(/_/g, "/")), (x) =>
    x.charCodeAt(0),
  );
  return keptIn(parsed(new TextDecoder().decode(bytes)));
}

/** @param {File} file */
export async function fromFile(file) {
  if (file.size > LARGEST_FILE) throw new Error("it is larger than 2 MB");
  return readScene(parsed(await file.text()));
}

/** @param {Scene} scene */
export function download(scene) {
  const href = URL.createObjectURL(
    new Blob([JSON.stringify(scene, null, 1)], { type: "application/json" }),
  );
  const link = add(document.body, "a", { href, download: "scene.json" });
  link.click();
  link.remove();
  setTimeout(() => URL.revokeObjectURL(href), 10_000);
}
