// The board's threshold setting: how sure it must be of a word to obey it.
import { attempt, onPress } from "./alerts.js";
import { byId, enable, setText } from "./dom.js";
import { ask, on } from "./server.js";

const slider = byId("threshold", HTMLInputElement);
const reset = byId("threshold-reset", HTMLElement);

/** @type {Board | undefined} */
let board;

/** While the user drags it, or the board has yet to answer, the slider is ahead of the board. */
let isDragged = false;
let waitingRequests = 0;

export function startThreshold() {
  slider.addEventListener("input", () => {
    isDragged = true;
    showValue();
  });
  slider.addEventListener("change", () => attempt(() => send(slider.valueAsNumber / 100)));
  onPress(reset, () => send(null));
  on("state", (state) => {
    board = state.board;
    showBoard();
  });
}

/** @param {number | null} threshold Null leaves it to the model. */
async function send(threshold) {
  isDragged = false;
  waitingRequests++;
  try {
    await ask("POST", "threshold", { threshold });
  } finally {
    waitingRequests--;
    await ask("POST", "refresh");
  }
}

function showBoard() {
  if (board && !isDragged && waitingRequests === 0) {
    slider.valueAsNumber = Math.round(100 * (board.threshold ?? board.modelThreshold));
    reset.title = `Go back to the model’s own ${Math.round(100 * board.modelThreshold)}%`;
    enable(reset, board.threshold !== null);
    showValue();
  }
}

function showValue() {
  setText(byId("threshold-value", HTMLElement), `${slider.value}%`);
}
