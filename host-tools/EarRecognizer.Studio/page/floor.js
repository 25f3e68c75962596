import { colour, painter } from "./canvas.js";
import { paintRobot } from "./robot-figure.js";


/** A word drives the robot a metre or so, and a phrase may ask for several. */
const PIXELS_PER_METRE = { near: 260, far: 65 };
const JUMP_PIXELS = 260;
const GRID_PIXELS = 26;
const TRAIL_POINTS = 600;
const TRAIL_STEP_PIXELS = 4;
const POINTS_OF_A_SPOT = 4;
const MOST_LABEL_LETTERS = 16;

/** Poses come twenty times a second; the picture glides to each with this time constant. */
const GLIDE_MS = 70;

/** How near to an edge the robot gets before the view follows it. */
const MARGIN_PIXELS = 70;
const HEADLINE_PIXELS = 60;

/** @param {string} label */
function shortened(label) {
  const letters = [...new Intl.Segmenter().segment(label)].map(({ segment }) => segment);
  return letters.length > MOST_LABEL_LETTERS ? `${letters.slice(0, MOST_LABEL_LETTERS - 1).join("")}…` : label;
}

/** An endless floor with the robot and its trail, in pixels with y downwards. */
export class Floor {
  #target = { x: 0, y: 0, heading: -Math.PI / 2 };
  #pose = { ...this.#target };
  #view = { x: 0, y: 0 };
  #mood = { travelled: 0, isMoving: false, isListening: false };
  #paintedAt = 0;
  #scale = PIXELS_PER_METRE.near;
  #repaint;

  /** @type {{ x: number, y: number, label?: string }[]} */
  #trail = [];

  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    this.#repaint = painter(canvas, (pen, width, height) => this.#paint(pen, width, height));
  }

  /** @param {keyof typeof PIXELS_PER_METRE} distance */
  viewFrom(distance) {
    if (PIXELS_PER_METRE[distance] !== this.#scale) {
      [this.#scale, this.#trail] = [PIXELS_PER_METRE[distance], []];
    }
  }

  /** @param {LiveEvents["robot"]} robot */
  place({ x, y, heading, isMoving }) {
    const target = { x: x * this.#scale, y: -y * this.#scale, heading: -heading };
    const last = this.#trail.at(-1);
    const step = last ? Math.hypot(target.x - last.x, target.y - last.y) : Infinity;
    if (step > JUMP_PIXELS) {
      // This is another robot, or the page has only now been opened.
      [this.#trail, this.#pose, this.#view] = [[], { ...target }, { ...target }];
    }
    if (step >= TRAIL_STEP_PIXELS) {
      this.#trail = [...this.#trail.slice(-TRAIL_POINTS), { x: target.x, y: target.y }];
    }
    if (step >= TRAIL_STEP_PIXELS || isMoving || this.#mood.isMoving) {
      this.#repaint();
    }
    this.#target = target;
    this.#mood.isMoving = isMoving;
  }

  halt() {
    this.#mood.isMoving = this.#mood.isListening = false;
    this.#repaint();
  }

  /** @param {string} label Left on the trail, where the robot is now. */
  leave(label) {
    // Words that were said at one spot share a mark, which keeps the last two.
    const point = this.#trail.slice(-POINTS_OF_A_SPOT).find((near) => near.label) ?? this.#trail.at(-1);
    if (point) {
      point.label = [...(point.label?.split(", ").slice(-1) ?? []), shortened(label)].join(", ");
      this.#repaint();
    }
  }

  /** @param {boolean} isListening */
  listen(isListening) {
    if (isListening !== this.#mood.isListening) {
      this.#mood.isListening = isListening;
      this.#repaint();
    }
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {number} width
   * @param {number} height
   */
  #paint(pen, width, height) {
    this.#glide();
    const [pose, view] = [this.#pose, this.#view];
    const [roomX, roomY] = [width, height].map((size) => Math.max(0, size / 2 - MARGIN_PIXELS));
    view.x = Math.min(Math.max(view.x, pose.x - roomX), pose.x + roomX);
    view.y = Math.min(Math.max(view.y, pose.y - roomY), pose.y + roomY - HEADLINE_PIXELS);
    const [left, top] = [view.x - width / 2, view.y - height / 2];
    pen.translate(-left, -top);

    pen.fillStyle = "#2a384d";
    for (let x = Math.floor(left / GRID_PIXELS) * GRID_PIXELS; x < left + width; x += GRID_PIXELS) {
      for (let y = Math.floor(top / GRID_PIXELS) * GRID_PIXELS; y < top + height; y += GRID_PIXELS) {
        pen.fillRect(x - 1, y - 1, 2, 2);
      }
    }

    this.#paintTrail(pen);
    pen.translate(pose.x, pose.y);
    pen.rotate(pose.heading);
    paintRobot(pen, this.#mood);
  }

  #glide() {
    const [pose, target, now] = [this.#pose, this.#target, performance.now()];
    const share = 1 - Math.exp((this.#paintedAt - now) / GLIDE_MS);
    const distance = Math.hypot(target.x - pose.x, target.y - pose.y);
    const turn = Math.atan2(Math.sin(target.heading - pose.heading), Math.cos(target.heading - pose.heading));
    this.#paintedAt = now;
    pose.x += (target.x - pose.x) * share;
    pose.y += (target.y - pose.y) * share;
    pose.heading += turn * share;
    this.#mood.travelled += distance * share;
    if (distance > 0.1 || Math.abs(turn) > 0.01) {
      this.#repaint();
    }
  }

  /** @param {CanvasRenderingContext2D} pen */
  #paintTrail(pen) {
    pen.beginPath();
    this.#trail.forEach(({ x, y }) => pen.lineTo(x, y));
    pen.lineCap = pen.lineJoin = "round";
    pen.strokeStyle = `${colour("mint")}14`;
    pen.lineWidth = 16;
    pen.stroke();
    pen.strokeStyle = `${colour("mint")}a0`;
    pen.lineWidth = 2.5;
    pen.stroke();

    pen.font = `600 12px ${getComputedStyle(pen.canvas).fontFamily}`;
    pen.textAlign = "right";
    pen.fillStyle = colour("mint");
    for (const { x, y, label } of this.#trail) {
      if (label) {
        pen.beginPath();
        pen.arc(x, y, 4.5, 0, 2 * Math.PI);
        pen.fill();
        pen.fillText(label, x - 12, y - 10);
      }
    }
  }
}
