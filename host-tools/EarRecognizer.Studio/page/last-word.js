// The cepstra of the word being heard, or else of the last one.
import { painter } from "./canvas.js";
import { paintCepstra } from "./cepstra.js";
import { byId } from "./dom.js";
import { on } from "./server.js";

/** The picture grows to the right until a word has this many frames. */
const PICTURE_FRAMES = 30;

/** A sound whose frames have stopped for this long with no result was no word. */
const GIVE_UP_HOPS = 30;

/** @type {number[][]} */
let decided = [];
let frames = decided;
let hopsSinceFrame = 0;

/** @type {number | undefined} */
let modelCrc;

const repaint = painter(byId("features", HTMLCanvasElement), (pen, width, height) =>
  paintCepstra(pen, frames, 0, width * Math.min(1, frames.length / PICTURE_FRAMES), height));

export function startLastWord() {
  on("frame", showFrame);
  on("result", () => {
    decided = [...frames];
    showDecided();
  });
  on("sound", () => ++hopsSinceFrame === GIVE_UP_HOPS && showDecided());
  on("state", ({ board }) => {
    if (board.modelCrc !== modelCrc) {
      modelCrc = board.modelCrc;
      decided = [];
      showDecided();
    }
  });
}

/** @param {LiveEvents["frame"]} frame */
function showFrame({ index, featuresQ6 }) {
  hopsSinceFrame = 0;
  frames = index < frames.length || frames === decided ? [] : frames;

  // A slow link leaves frames out.
  while (frames.length <= index) {
    frames.push(featuresQ6);
  }
  repaint();
}

function showDecided() {
  frames = decided;
  repaint();
}
