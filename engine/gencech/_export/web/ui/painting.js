// Draw one pane on its canvas.

import { CENTER, INHERITED } from "../engine/witnesses.js";
import { IN_COMMON } from "./frames.js";

/**
 * @typedef {object} Picture
 * @property {import("./frames.js").Frame} frame
 * @property {import("./camera.js").Camera} camera
 * @property {Record<string, string>} colours
 * @property {Set<string>} layers
 * @property {number[][][]} field Its rings.
 * @property {number[][][]} walls
 * @property {number} selected The place of the selected ball in the frame, or -1.
 * @property {import("./frames.js").Proof | null} proof The witness that is being explained.
 * @property {{kind: string, cycle: number[][]} | null} chosen Of the chosen bar.
 */

export const PANE_NAMES = { cech: "Čech", rips: "Rips", overlay: "Rips over Čech" };
const MOST_TRIANGLES = 4000,
  MOST_DASHED = 150;
// Witnesses show only where each has about this many square pixels to itself.
const ROOM_FOR_A_WITNESS = 260;

/** @param {{label?: string, id: number}} ball */
export const nameOf = (ball) => ball.label?.slice(0, 80) || String(ball.id);

/**
 * Where the handle that resizes a ball is.
 * @param {number[]} pixel
 * @param {number} radius
 */
export const handleOf = ([x, y], radius) => [x + Math.max(radius, 26), y];

/**
 * The witnesses that are drawn: none where they would bury the picture.
 * @param {Picture} picture
 */
export function shownProofs({ frame, camera, layers }) {
  const count = frame.cech
    .slice(0, camera.middle.length)
    .reduce((sum, rows) => sum + rows.length, 0);
  const area = frame.balls.reduce(
    (sum, ball) => sum + Math.PI * (ball.radius * camera.scale) ** 2,
    0,
  );
  const depth = 1 + (frame.cech[0]?.length ?? 0) / Math.max(2 * frame.balls.length, 1);
  return layers.has("witnesses") && (count <= 30 || area / depth > ROOM_FOR_A_WITNESS * count)
    ? frame.proofs()
    : [];
}

export class Painter {
  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {Picture} picture
   * @param {string} kind
   */
  constructor(pen, picture, kind) {
    this.pen = pen;
    this.picture = picture;
    this.kind = kind;
    // A line no wider than one pixel of the canvas is drawn many times faster.
    this.hairline = 1 / pen.getTransform().a;
    const { frame, camera } = picture;
    this.isFlat = camera.middle.length === 2;
    this.centers = frame.balls.map((ball) => camera.pixelOf(ball.center));
    this.radii = frame.balls.map((ball) => ball.radius * camera.scale);
  }

  paint() {
    const {
      pen,
      kind,
      picture: { frame, layers, colours, camera },
    } = this;
    pen.lineJoin = "bevel";
    this.fill("canvas", 1, () => pen.rect(0, 0, camera.width, camera.height));
    if (layers.has("holes") && this.isFlat) this.holes();
    if (layers.has("disks")) this.disks();
    if (layers.has("triangles")) {
      const opacity = this.isFlat ? 0.85 : 0.45;
      if (kind !== "cech") this.triangles(frame.hollow, "rips_fill", kind === "rips" ? 1 : 0.6);
      const rows = frame.cech[1] ?? [];
      this.triangles(this.isFlat ? this.uncovered(rows) : rows, "triangle", opacity);
    }
    if (layers.has("higher") && !this.isFlat)
      this.triangles((frame.cech[2] ?? []).flatMap(facetsOf), "tetrahedron", 0.3);
    if (layers.has("holes") && kind !== "rips") this.voids();
    this.stroke("text", 1.8, 1, () => this.picture.field.forEach((ring) => this.outline(ring)));
    this.stroke("text", 3, 1, () => this.picture.walls.forEach((wall) => this.outline(wall)));
    if (layers.has("edges")) this.edges();
    if (layers.has("rips") && frame.hollow.length <= MOST_DASHED) this.dashes();
    const dot = this.centers.length > 100 ? 1.3 : 2.8;
    for (const center of this.centers) this.fill("text", 1, () => this.circle(center, dot));
    if (kind !== "rips") this.witnesses();
    this.marks();
    pen.globalAlpha = 1;
    pen.fillStyle = colours.text;
    pen.strokeStyle = colours.canvas;
    pen.lineWidth = 3;
    if (layers.has("labels")) this.labels();
    pen.font = "600 15px system-ui, sans-serif";
    this.write(frame.regions ? "Nerve" : PANE_NAMES[/** @type {"cech"} */ (kind)], 10, 22);
  }

  /**
   * @param {string} colour
   * @param {number} opacity
   * @param {() => void} trace
   * @param {CanvasFillRule} [rule]
   */
  fill(colour, opacity, trace, rule = "nonzero") {
    this.pen.beginPath();
    trace();
    this.pen.fillStyle = this.picture.colours[colour];
    this.pen.globalAlpha = opacity;
    this.pen.fill(rule);
  }

  /**
   * @param {string} colour
   * @param {number} width
   * @param {number} opacity
   * @param {() => void} trace
   */
  stroke(colour, width, opacity, trace) {
    this.pen.beginPath();
    trace();
    this.pen.strokeStyle = this.picture.colours[colour];
    this.pen.lineWidth = width;
    this.pen.globalAlpha = opacity;
    this.pen.stroke();
  }

  /**
   * @param {number[]} pixel
   * @param {number} radius
   */
  circle([x, y], radius) {
    this.pen.moveTo(x + radius, y);
    this.pen.arc(x, y, radius, 0, 2 * Math.PI);
  }

  /** @param {number[][]} pixels */
  polygon(pixels) {
    pixels.forEach(([x, y], i) => (i ? this.pen.lineTo(x, y) : this.pen.moveTo(x, y)));
    if (pixels.length > 2) this.pen.lineTo(pixels[0][0], pixels[0][1]);
  }

  /** @param {number[][]} points Of the scene. */
  outline(points) {
    this.polygon(points.map((point) => this.picture.camera.pixelOf(point)));
  }

  /** @param {number} ball */
  rim(ball) {
    const { regions } = this.picture.frame;
    if (regions) this.outline(regions[ball]);
    else this.circle(this.centers[ball], this.radii[ball]);
  }

  /** Fill the inside of each loop, and then wipe off all that a disk covers. */
  holes() {
    const { loops, holePieces } = this.picture.frame;
    if (holePieces)
      this.fill("hole", 0.8, () => holePieces.forEach((piece) => this.outline(piece)));
    for (const loop of loops)
      this.fill("hole", 1, () => this.polygon(walkOf(loop).map((i) => this.centers[i])), "evenodd");
    const boxes = loops.map((loop) => boxOf(loop.flat().map((i) => this.centers[i])));
    this.centers.forEach((center, ball) => {
      const reach = this.radii[ball];
      const meets = (/** @type {number[][]} */ box) =>
        box.every(([low, high], axis) => low - reach < center[axis] && center[axis] < high + reach);
      if (boxes.some(meets)) this.fill("canvas", 1, () => this.rim(ball));
    });
  }

  disks() {
    const crowding = 1 + (this.picture.frame.cech[0]?.length ?? 0) / (4 * this.centers.length);
    this.centers.forEach((_, ball) => {
      this.fill("disk", (this.isFlat ? 0.3 : 0.12) / crowding, () => this.rim(ball));
      if (this.centers.length < 15) this.stroke("rim", 1, 0.75, () => this.rim(ball));
      else this.stroke("rim", this.hairline, 0.8, () => this.rim(ball));
    });
  }

  /**
   * Triangles that all turn the same way can share one path without cancelling.
   * @param {number[][]} rows
   * @param {string} colour
   * @param {number} opacity
   */
  triangles(rows, colour, opacity) {
    this.fill(colour, opacity, () => {
      for (const row of rows.length <= MOST_TRIANGLES ? rows : []) {
        const a = this.centers[row[0]],
          b = this.centers[row[1]],
          c = this.centers[row[2]];
        const turns = (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0]);
        this.polygon(turns ? [a, b, c] : [a, c, b]);
      }
    });
  }

  /**
   * Leave out triangles of a flat complex that others cover. The four triangles of a tetrahedron
   * cover each point of it twice, so the one without its first ball is not needed.
   * @param {number[][]} rows
   */
  uncovered(rows) {
    const size = this.centers.length,
      covered = new Set();
    for (const [, a, b, c] of this.picture.frame.cech[2] ?? [])
      covered.add((a * size + b) * size + c);
    return rows.filter(([a, b, c]) => !covered.has((a * size + b) * size + c));
  }

  voids() {
    const { frame, camera } = this.picture;
    this.triangles(frame.shells, "hole", 0.7);
    for (const { center, radius } of frame.voids ?? []) {
      this.fill("hole", 0.8, () =>
        this.circle(camera.pixelOf(center), Math.max(4, radius * camera.scale)),
      );
    }
  }

  edges() {
    const rows = this.picture.frame.cech[0] ?? [],
      isFew = rows.length < 60;
    const width = isFew ? 1.3 : this.hairline,
      opacity = isFew ? 0.85 : Math.min((rows.length < 600 ? 0.5 : 0.2) / width, 1);
    this.stroke("edge", width, opacity, () => {
      for (const [i, j] of rows) this.polygon([this.centers[i], this.centers[j]]);
    });
  }

  dashes() {
    this.pen.setLineDash([3, 4]);
    this.stroke("rips", this.picture.frame.hollow.length > 10 ? this.hairline : 1.4, 1, () => {
      for (const corners of this.picture.frame.hollow.map((row) =>
        row.map((i) => this.centers[i]),
      )) {
        const middle = [0, 1].map(
          (axis) => (corners[0][axis] + corners[1][axis] + corners[2][axis]) / 3,
        );
        this.polygon(
          corners.map((corner) => corner.map((x, axis) => 0.9 * x + 0.1 * middle[axis])),
        );
      }
    });
    this.pen.setLineDash([]);
  }

  witnesses() {
    const proofs = shownProofs(this.picture),
      size = this.isFlat && proofs.length <= 60 ? 4.5 : 3;
    for (const { point, kind } of proofs) {
      const [x, y] = this.picture.camera.pixelOf(point);
      const trace = () => {
        if (kind === CENTER) this.pen.rect(x - size, y - size, 2 * size, 2 * size);
        else if (kind === IN_COMMON) this.circle([x, y], size);
        else
          this.polygon([
            [x, y - size],
            [x + size, y],
            [x, y + size],
            [x - size, y],
          ]);
      };
      if (kind === INHERITED) {
        this.stroke("witness_edge", 3, 1, () => this.circle([x, y], size + 2.5));
        this.stroke("witness", 1.6, 1, () => this.circle([x, y], size + 2.5));
      } else {
        this.fill("witness", 1, trace);
        this.stroke("witness_edge", 0.9, 1, trace);
      }
    }
  }

  /** The selection, the balls of the witness that is explained, and the chosen bar's cycle. */
  marks() {
    const { selected, proof, chosen, camera } = this.picture;
    if (proof) {
      this.stroke("glow", 3, 1, () => proof.row.forEach((ball) => this.rim(ball)));
      this.stroke("text", 1.5, 1, () => this.circle(camera.pixelOf(proof.point), 11));
    }
    if (chosen && (chosen.kind === this.kind || this.kind === "overlay")) {
      this.stroke("glow", 3.5, 1, () => {
        for (const row of chosen.cycle) {
          if (row.length === 1) this.circle(this.centers[row[0]], 9);
          else this.polygon(row.map((ball) => this.centers[ball]));
        }
      });
    }
    if (selected < 0) return;
    const [x, y] = handleOf(this.centers[selected], this.radii[selected]);
    this.stroke("accent", 2.4, 1, () => this.rim(selected));
    this.fill("canvas", 1, () => this.pen.rect(x - 6, y - 6, 12, 12));
    this.stroke("accent", 2, 1, () => this.pen.rect(x - 6, y - 6, 12, 12));
  }

  /**
   * A label is left out if it would come near one that is already there. Zooming in makes room.
   */
  labels() {
    const { frame, camera } = this.picture,
      apart = frame.balls.length > 60 ? 36 : 1;
    /** @type {number[][]} */
    const taken = [];
    this.pen.font = "13px system-ui, sans-serif";
    this.centers.forEach(([x, y], ball) => {
      if (x < 0 || y < 0 || x > camera.width || y > camera.height) return;
      const name = nameOf(frame.balls[ball]),
        right = x + this.pen.measureText(name).width;
      if (
        taken.some(
          ([a, b, c]) => a < right + apart && x < c + apart && Math.abs(y - b) < 14 + apart,
        )
      )
        return;
      taken.push([x, y, right]);
      this.write(name, x + 6, y - 6);
    });
  }

  /**
   * @param {string} text
   * @param {number} x
   * @param {number} y
   */
  write(text, x, y) {
    this.pen.strokeText(text, x, y);
    this.pen.fillText(text, x, y);
  }
}

/**
 * The least and the greatest of each coordinate.
 * @param {number[][]} pixels
 */
const boxOf = (pixels) =>
  [0, 1].map((axis) => [Math.min, Math.max].map((end) => end(...pixels.map((at) => at[axis]))));

/** @param {number[]} row */
const facetsOf = (row) => row.map((_, omitted) => row.filter((__, i) => i !== omitted));

/**
 * The balls along a cycle of edges, in the order of one walk round it.
 * @param {number[][]} edges
 */
function walkOf(edges) {
  const left = edges.slice(1),
    walk = edges[0].slice();
  while (left.length) {
    const last = walk[walk.length - 1];
    const [edge] = left.splice(
      Math.max(
        left.findIndex((each) => each.includes(last)),
        0,
      ),
      1,
    );
    walk.push(edge[0] === last ? edge[1] : edge[0]);
  }
  return walk;
}
