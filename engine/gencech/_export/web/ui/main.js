// The course: which scene is open, and keeping the student's work on each.

import { analyze } from "../engine/scenes.js";
import { connectControls } from "./controls.js";
import { $, add } from "./elements.js";
import { download, fromFile, fromLink, inLink, recall, remember } from "./keeping.js";
import { followPointers } from "./pointer.js";
import { Stage } from "./stage.js";
import { Work } from "./work.js";

const course = JSON.parse($("data").textContent);
/** @type {Work[]} */
const works = course.entries.map((/** @type {any} */ entry) => new Work(entry, course.limits));
const keyOf = (/** @type {Work} */ work) => `gencech ${work.entry.key}`;
const stage = new Stage(works[0], course.themes, keep);

/** @param {boolean} withScene */
function addressOf(withScene) {
  const { work } = stage;
  return `#${works.indexOf(work) + 1}${withScene && work.isLive ? `=${inLink(work)}` : ""}`;
}

/** Where the browser stores nothing, the address holds the scene. */
function keep() {
  const { scene, time } = stage.work,
    address = addressOf(!remember(keyOf(stage.work), { scene, time }));
  if (location.hash !== address && (location.hash || address !== "#1"))
    history.replaceState(null, "", address);
}

/**
 * @param {Work} work
 * @param {import("./keeping.js").Kept} kept
 */
function restore(work, { scene, time }) {
  if (work.isLive) work.commit(scene);
  if (time !== undefined && !work.entry.still)
    work.time = work.entry.replay ? work.nearestStop(time) : time;
}

/** The texts that are set as HTML here were made safe when the page was written. */
function openAddress() {
  const [number, link] = location.hash.slice(1).split("=");
  const work = works[Number(number) - 1] ?? works[0],
    { entry } = work,
    place = works.indexOf(work);
  $("lessons").selectedIndex = place;
  [$("back").disabled, $("onward").disabled] = [place === 0, place === works.length - 1];
  document.title = $("title").textContent = entry.title;
  for (const part of ["text", "task", "still"]) $(part).innerHTML = entry[part] ?? "";
  $("success").innerHTML = `✓ Done. ${entry.success}`;
  $("limits").textContent = entry.notice;
  document
    .querySelectorAll(".moving")
    .forEach((part) => part.toggleAttribute("hidden", Boolean(entry.still)));
  document
    .querySelectorAll(".live")
    .forEach((part) => part.toggleAttribute("hidden", !work.isLive));
  $("verdict").hidden = $("link").hidden = true;
  for (const box of $("layers").querySelectorAll("input")) {
    box.checked = entry.shown.includes(box.value);
    box.parentElement.hidden = !entry.offered.includes(box.value);
  }
  stage.work = work;
  if (entry.still) return;
  let fault = "";
  try {
    if (link !== undefined) {
      const {
        scene: { dimension, balls },
        time,
      } = fromLink(link);
      restore(work, {
        scene: { ...(dimension === work.start.dimension ? work.start : blank(dimension)), balls },
        time,
      });
    }
  } catch (error) {
    fault = `The link was not opened: ${/** @type {Error} */ (error).message}.`;
  }
  stage.open(work);
  stage.say(fault);
  if (link !== undefined) keep();
}

/** @param {number} dimension */
const blank = (dimension) => ({ format: "gencech-scene", version: 1, dimension });

async function openFile() {
  const [file] = $("file").files;
  try {
    const scene = await fromFile(file),
      { work } = stage;
    const hasMore =
      scene.walls?.length ||
      scene.balls.some((ball) => "aperture" in ball || "sensor_type" in ball);
    work.commit(
      work.entry.walls.length
        ? { ...work.start, balls: scene.balls, dimension: scene.dimension }
        : scene,
    );
    stage.edit(() => {});
    stage.fit();
    stage.say(`Opened ${file.name}.${hasMore ? " The page uses only its bare balls." : ""}`);
  } catch (error) {
    stage.say(`${file.name} was not opened: ${/** @type {Error} */ (error).message}.`);
  }
  $("file").value = "";
  $("stage").scrollIntoView({ block: "nearest" });
}

async function copyLink() {
  const field = $("link");
  [field.hidden, field.value] = [false, location.href.split("#")[0] + addressOf(true)];
  field.select();
  try {
    await navigator.clipboard.writeText(field.value);
    stage.say("The link is copied.");
  } catch {
    stage.say("Copy the link from the box below.");
  }
}

for (const work of works) {
  add($("lessons"), "option", {}, `${works.indexOf(work) + 1}. ${work.entry.title}`);
  const kept = recall(keyOf(work));
  if (kept) restore(work, kept);
}
$("course").hidden = works.length < 2;
$("lessons").onchange = () => (location.hash = String($("lessons").selectedIndex + 1));
$("back").onclick = () => (location.hash = String(works.indexOf(stage.work)));
$("onward").onclick = () => (location.hash = String(works.indexOf(stage.work) + 2));
$("save").onclick = () => download(stage.work.scene);
$("open").onclick = () => $("file").click();
$("file").onchange = openFile;
$("copy").onclick = copyLink;
followPointers(stage);
connectControls(stage);
window.onhashchange = openAddress;
openAddress();
// Only `analyze` is public. The tests reach the stage.
Object.assign(window, { gencech: { analyze, _stage: stage } });
