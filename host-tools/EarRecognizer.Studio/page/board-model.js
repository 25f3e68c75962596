// Says when the board does not hold what the Teach view shows, and offers to put that right.
import { onPress } from "./controls.js";
import { byId, enable, setItems, setText } from "./dom.js";
import { on } from "./server.js";
import { flash, TAUGHT_MODEL } from "./taught-model.js";

const updateButton = byId("update-board", HTMLElement);
const advice = byId("update-advice", HTMLElement);

/** The advice of a training that was asked for here is shown here. */
let hasUpdated = false;

export function startBoardModel() {
  onPress(updateButton, () => {
    hasUpdated = true;
    return flash(TAUGHT_MODEL);
  });
  addEventListener("hashchange", () => {
    hasUpdated = false;
    advice.replaceChildren();
  });
  on("state", showState);
}

/** @param {State} state */
function showState({ board, words, grammar, others, models, job, report, isModelOutdated, isBoardOutdated }) {
  const taught = models.find(({ name }) => name === TAUGHT_MODEL);
  const hasOwnWork = words.length > 0 && (grammar !== null || taught !== undefined || others.takeCount > 0 || words.some((word) => word.takeCount > 0 || !word.isKept));
  const needsTraining = taught === undefined || isModelOutdated;

  byId("board-outdated", HTMLElement).hidden = !isBoardOutdated && !(hasOwnWork && board.modelName !== TAUGHT_MODEL);
  setText(byId("board-holds", HTMLElement), isBoardOutdated
    ? `The board holds an older model. It lacks your latest ${grammar ? "grammar" : "words, tasks"} or takes.`
    : `The board holds “${board.modelName}”, which lacks your own ${grammar ? "grammar" : "words"} and takes.`);
  enable(updateButton, job === null && board.mode !== "gone");
  setText(updateButton, job === "train" ? "Training…" : job === "flash" ? "Flashing…" : needsTraining ? "Train and update the board" : "Update the board");
  setItems(advice, hasUpdated && report && board.modelCrc === taught?.crc ? report.advice : []);
}
