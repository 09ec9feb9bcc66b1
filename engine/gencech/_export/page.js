// Replays what the engine recorded in page.py. A simplex shows from the stop at which it appeared.
"use strict";

const $ = (id) => document.getElementById(id);
const scenes = JSON.parse($("scenes").textContent);
const SVG = "http://www.w3.org/2000/svg";
const NAMES = { cech: "Čech", rips: "Rips", overlay: "Rips over Čech" };
const SIMPLICES = [["Edge", "Edges"], ["Triangle", "Triangles"], ["Tetrahedron", "Tetrahedra"]];
const LAWS = { scale: (r, t) => r * t, offset: (r, t) => r + t, power: (r, t) => Math.sqrt(r * r + t) };
let scene, stop, view, layers, turn, bar, hovered, player;

function add(parent, tag, attributes = {}, text = "") {
  const element = document.createElementNS(tag === "svg" ? SVG : parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return parent.appendChild(element);
}

// The numbers of the simplices of one dimension that a complex has now.
function present(k, kind) {
  return (scene.levels[k - 1]?.[kind] ?? []).flatMap((first, i) => (first <= stop ? [i] : []));
}

function rows(k, kind) {
  return present(k, kind).map((i) => scene.levels[k - 1].balls[i]);
}

function ripsOnly(k) {
  const level = scene.levels[k - 1];
  return present(k, "rips").filter((i) => !(level.cech[i] <= stop)).map((i) => level.balls[i]);
}

const without = (row) => row.map((_, omitted) => row.filter((_, i) => i !== omitted));
const line = (points) => `M${points.map((point) => point.map((x) => x.toFixed(1))).join("L")}`;
const ring = ([x, y], r) => `M${x - r},${y}a${r},${r} 0 1 0 ${2 * r},0a${r},${r} 0 1 0 ${-2 * r},0`;

// Triangles that all turn the same way can share one path without cancelling.
function face([a, b, c]) {
  const turns = (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0]);
  return `${line(turns ? [a, b, c] : [a, c, b])}Z`;
}

function marker([x, y], origin) {
  const kind = origin >> 4;
  if (kind === 1) return ring([x, y], 6.5) + line([[x, y - 3.5], [x + 3.5, y], [x, y + 3.5], [x - 3.5, y]]) + "Z";
  return kind === 0 ? `M${x - 4.5},${y - 4.5}v9h9v-9z` : `M${x},${y - 4.5}l-4.5,4.5l4.5,4.5l4.5,-4.5z`;
}

// Returns the pixels to a unit of length, and a function that gives the pixel of a point.
function camera(svg) {
  const { width, height } = svg.getBoundingClientRect();
  const radii = radiiAt(scene.start);
  const extent = (reach) => 2.2 * Math.max(1, ...scene.centers.map((c, i) => reach(c) + radii[i]));
  const zoom = turn
    ? Math.min(width, height) / extent((c) => Math.hypot(...c))
    : Math.min(width / extent((c) => Math.abs(c[0])), height / extent((c) => Math.abs(c[1])));
  const [around, above] = turn ?? [0, Math.PI / 2];
  return [zoom, ([x, y, z = 0]) => [
    width / 2 + zoom * (x * Math.cos(around) + y * Math.sin(around)),
    height / 2 - zoom * ((y * Math.cos(around) - x * Math.sin(around)) * Math.sin(above) + z * Math.cos(above)),
  ]];
}

function radiiAt(which) {
  return scene.radii.map((r) => LAWS[scene.growth](r, scene.stops[which].time) / scene.unit);
}

function drawPane(svg) {
  const kind = svg.dataset.kind, now = scene.stops[stop];
  const [zoom, pixel] = camera(svg);
  const centers = scene.centers.map(pixel), radii = radiiAt(stop).map((r) => r * zoom);
  const corners = (row) => row.map((ball) => centers[ball]);
  const path = (name, parts, more = {}) => add(svg, "path", { class: name, d: parts.join(""), ...more });
  const holes = () => {
    if (!layers.has("holes")) return;
    const mask = add(svg, "mask", { id: `uncovered-${kind}` });
    add(mask, "rect", { width: "100%", height: "100%", fill: "white" });
    add(mask, "path", { d: centers.map((center, i) => ring(center, radii[i])).join("") });
    const loops = now.loops.map((loop) => `${line(corners(loop))}Z`);
    path("holes", loops, { mask: `url(#uncovered-${kind})`, "fill-rule": "evenodd" });
    if (kind !== "rips") path("holes", now.voids.map((at, i) => ring(pixel(at), Math.max(4, now.voidRadii[i] * zoom))));
  };
  svg.replaceChildren();
  if (layers.has("disks")) {
    const disks = add(svg, "g", { class: "disks" });
    centers.forEach(([cx, cy], i) => add(disks, "circle", { cx, cy, r: radii[i] }));
  }
  if (kind === "rips") holes();
  if (kind !== "cech" && layers.has("triangles")) {
    path("filled", [...ripsOnly(2), ...(turn ? ripsOnly(3).flatMap(without) : [])].map(corners).map(face));
  }
  if (layers.has("triangles")) path("triangles", rows(2, "cech").map(corners).map(face));
  if (layers.has("higher")) path("higher", rows(3, "cech").flatMap(without).map(corners).map(face));
  if (kind !== "rips") holes();
  if (layers.has("edges")) path("edges", rows(1, "cech").map(corners).map(line), { "stroke-width": centers.length > 100 ? 0.5 : 1.2 });
  if (layers.has("rips") && kind !== "cech" && centers.length <= 100) {
    const inset = (points) => points.map((p) => p.map((x, axis) => 0.9 * x + points.reduce((sum, q) => sum + q[axis], 0) / 30));
    path("dashes", ripsOnly(2).map(corners).map(inset).map(face));
  }
  path("centers", centers.map((center) => ring(center, centers.length > 100 ? 1.2 : 2.8)));
  svg.witnesses = !layers.has("witnesses") || kind === "rips" ? [] : scene.levels.flatMap((level, k) =>
    present(k + 1, "cech").map((i) => ({ k, i, at: pixel(level.witnesses[i]) })));
  path("witnesses", svg.witnesses.map(({ k, i, at }) => marker(at, scene.levels[k].origins[i])));
  if (hovered) path("lit", scene.levels[hovered.k].balls[hovered.i].map((i) => ring(centers[i], radii[i])));
  if (bar && (bar.kind === kind || view !== "side_by_side")) {
    const sides = bar.cycle.flatMap((row) => (row.length === 3 ? without(row) : [row]));
    path("lit cycle", sides.map((row) => (row.length === 1 ? ring(centers[row[0]], 9) : line(corners(row)))));
    if (bar.filled) {
      const [x, y] = pixel(bar.filled);
      path("spot", [ring([x, y], 4.5)]);
      add(svg, "text", { x: x + 9, y: y - 6 }, "filled last");
    }
  }
  if (layers.has("labels")) centers.forEach(([x, y], i) => add(svg, "text", { x: x + 6, y: y - 6 }, scene.names[i]));
  add(svg, "text", { class: "heading", x: 10, y: 22 }, NAMES[kind]);
}

function explain({ k, i }) {
  const level = scene.levels[k], origin = level.origins[i], noun = scene.noun;
  const named = (keep) => level.balls[i].filter((_, at) => keep(origin >> at & 1)).map((ball) => scene.names[ball]).join(", ");
  const makers = named((made) => made), others = named((made) => !made);
  const isCrease = turn && [0, 1, 2, 3].filter((at) => origin >> at & 1).length < 3;
  const how = [
    `the centre of ${noun} ${makers}, which lay inside the rest`,
    `inherited: the witness of ${others} lay in ${noun} ${makers} too`,
    isCrease ? `the centre of the crease of balls ${makers}` : `where ${turn ? "spheres" : "circles"} ${makers} crossed`,
    "solved exactly, because they barely touched",
  ][origin >> 4];
  return `${SIMPLICES[k][0]} of ${noun}s ${named(() => true)}, born at t = ${level.births[i]}. ` +
    `Its witness, found at t = ${scene.stops[level.cech[i]].label}, is ${how}.`;
}

function drawFigures() {
  const now = scene.stops[stop];
  const table = ["Components (β₀)", turn ? "Tunnels (β₁)" : "Holes (β₁)", "Voids (β₂)"]
    .map((name, k) => [name, ...now.betti.map((betti) => betti[k] ?? "?")])
    .filter((_, k) => k < 2 || turn || scene.stops.some((each) => each.betti[1][2]));
  scene.levels.forEach((_, k) => table.push([SIMPLICES[k][1], ...["cech", "rips"].map((kind) => present(k + 1, kind).length)]));
  $("counts").replaceChildren();
  for (const cells of table) {
    const row = add($("counts"), "tr");
    cells.forEach((cell, column) => add(row, column ? "td" : "th", {}, cell));
  }
  $("success").hidden = !now.solved;
  $("grow").value = now.time;
  $("time").textContent = `Radii ${scene.law}, at t = ${now.label}`;
  $("said").textContent = hovered ? explain(hovered) : bar?.text ??
    `${turn ? "Drag to turn the scene. " : ""}Point at a witness to see what it proves, or choose a bar to see its cycle.`;
}

function drawCursor() {
  const [left, top, right, bottom] = scene.axis;
  const x = left + ((right - left) * scene.stops[stop].time) / scene.span;
  const [bars, diagram] = [$("bars").firstElementChild, $("diagram").firstElementChild];
  $("charts").querySelectorAll(".lit, .cursor").forEach((mark) => mark.remove());
  add(bars, "path", { class: "cursor", d: line([[x, top], [x, bottom]]) });
  if (bar) add(bars, "path", { class: "lit", d: line(bar.line) });
  if (bar) add(diagram, "path", { class: "lit", d: bar.mark.map((at) => ring(at, 6)).join("") });
}

function draw() {
  if (scene.still) return;
  [...$("panes").children].forEach(drawPane);
  drawFigures();
  drawCursor();
}

function goTo(time) {
  const apart = scene.stops.map((each) => Math.abs(each.time - time));
  stop = apart.indexOf(Math.min(...apart));
  if (bar && scene.stops[stop].time < bar.birth) bar = null;
  hovered = null;
  draw();
}

function choose(chosen) {
  pause();
  bar = chosen;
  goTo(chosen.time);
}

function pause() {
  player = clearInterval(player);
  $("play").textContent = "Play";
}

function show(wanted) {
  view = wanted;
  for (const button of $("views").children) button.setAttribute("aria-pressed", button.value === view);
  $("panes").replaceChildren();
  for (const kind of view === "side_by_side" ? ["cech", "rips"] : [view]) {
    add($("panes"), "svg", { "data-kind": kind, role: "img", "aria-label": NAMES[kind] });
  }
  draw();
}

// The texts that are set as HTML here were made safe when the page was written.
function openScene(number) {
  pause();
  scene = scenes[number] ?? scenes[(number = 0)];
  $("lessons").selectedIndex = number;
  [$("back").disabled, $("onward").disabled] = [number === 0, number === scenes.length - 1];
  $("title").textContent = scene.title;
  for (const part of ["text", "task", "still"]) $(part).innerHTML = scene[part] ?? "";
  $("success").innerHTML = `✓ Done. ${scene.success}`;
  const needsApp = scene.task && !scene.stops?.some((each) => each.solved);
  $("limits").textContent = (scene.still ? "Among walls, this page shows a still picture. " : "") +
    (needsApp ? "Nothing can be dragged here, so this task needs the GenCech app." : "");
  document.querySelectorAll(".replay").forEach((part) => (part.hidden = Boolean(scene.still)));
  if (scene.still) return;
  [stop, bar, hovered, turn] = [scene.start, null, null, scene.levels.length === 3 ? [0.49, 0.42] : null];
  $("panes").classList.toggle("turns", Boolean(turn));
  [$("bars").innerHTML, $("diagram").innerHTML] = scene.charts;
  const last = scene.stops.at(-1), [left, , right] = scene.axis;
  const percent = 100 / $("bars").firstElementChild.viewBox.baseVal.width;
  $("grow").max = last.time;
  $("grow").style.setProperty("--left", `${left * percent}%`);
  $("grow").style.setProperty("--width", `${(right - left) * percent * Math.min(last.time / scene.span, 1)}%`);
  $("note").textContent = scene.note + (last.time < 0.97 * scene.span ? ` The picture grows only up to t = ${last.label}.` : "");
  layers = new Set(scene.layers.filter((layer) => layer.on).map((layer) => layer.name));
  $("layers").replaceChildren();
  for (const { name, title, swatch, on } of scene.layers) {
    const label = add($("layers"), "label"), box = add(label, "input", { type: "checkbox", value: name });
    box.checked = on;
    box.onchange = () => draw(box.checked ? layers.add(name) : layers.delete(name));
    label.insertAdjacentHTML("beforeend", swatch);
    label.append(title);
  }
  show(scene.view);
}

// Returns the last of the nearest items, if one is within reach.
function nearest(items, distance, reach) {
  return items.reduce((best, item) => (distance(item) <= (best ? distance(best) : reach) ? item : best), null);
}

function placeIn(svg, event) {
  const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
  return [x, y];
}

$("panes").onpointermove = $("panes").onpointerdown = (event) => {
  const svg = event.target.closest("svg");
  if (!svg) return;
  if (event.type === "pointerdown") svg.setPointerCapture(event.pointerId);
  if (turn && event.type === "pointermove" && event.buttons) {
    turn = [turn[0] - event.movementX / 120, Math.max(-1.57, Math.min(1.57, turn[1] + event.movementY / 120))];
    return draw();
  }
  const [x, y] = placeIn(svg, event), before = hovered;
  hovered = nearest(svg.witnesses, ({ at }) => Math.hypot(at[0] - x, at[1] - y), event.pointerType === "mouse" ? 9 : 20);
  if (hovered?.i !== before?.i || hovered?.k !== before?.k) draw();
};

$("bars").onclick = (event) => {
  const [x, y] = placeIn($("bars").firstElementChild, event), [left, , right] = scene.axis;
  const hit = nearest(scene.bars, ({ line: [a, b] }) => Math.hypot(Math.max(a[0] - x, x - b[0], 0), a[1] - y), 8);
  if (hit) return choose(hit);
  bar = null;
  goTo(((x - left) / (right - left)) * scene.span);
};

$("diagram").onclick = (event) => {
  const [x, y] = placeIn($("diagram").firstElementChild, event);
  const hit = nearest(scene.bars.filter(({ mark }) => mark.length), ({ mark: [at] }) => Math.hypot(at[0] - x, at[1] - y), 10);
  if (hit) choose(hit);
};

$("bars").onkeydown = (event) => {
  const by = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!by) return;
  event.preventDefault();
  choose(scene.bars.at((scene.bars.indexOf(bar) + by) % scene.bars.length));
};

$("grow").onkeydown = (event) => {
  const by = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
  if (!by) return;
  event.preventDefault();
  goTo((scene.stops[stop + by] ?? scene.stops[stop]).time);
};

$("grow").oninput = () => {
  pause();
  goTo(Number($("grow").value));
};

$("play").onclick = () => {
  if (player) return pause();
  if (stop === scene.start || stop === scene.stops.length - 1) goTo(0);
  $("play").textContent = "Pause";
  player = setInterval(() => (scene.stops[stop + 1] ? goTo(scene.stops[stop + 1].time) : pause()), 8000 / scene.stops.length);
};

$("views").onclick = (event) => event.target.value && show(event.target.value);
scenes.forEach((each, i) => add($("lessons"), "option", {}, `${i + 1}. ${each.title}`));
$("course").hidden = scenes.length < 2;
$("lessons").onchange = () => (location.hash = $("lessons").selectedIndex + 1);
$("back").onclick = () => (location.hash = $("lessons").selectedIndex);
$("onward").onclick = () => (location.hash = $("lessons").selectedIndex + 2);
window.onhashchange = () => openScene(Number(location.hash.slice(1)) - 1);
window.onresize = draw;
window.onhashchange();
