// The ways by which the taught model leaves the studio: to the board, and to a file.
import { onPress } from "./alerts.js";
import { byId, enable, make, setItems, setText } from "./dom.js";
import { ask, on } from "./server.js";

const TAUGHT_MODEL = "my words";

const flashButton = byId("flash", HTMLElement);
const exportButton = byId("export", HTMLElement);
const updateButton = byId("update-board", HTMLElement);

/**
 * The studio refuses to send a model of anything else than this.
 * @type {{ shown: BoardWord[], method: string }}
 */
let onPage = { shown: [], method: "" };

/** @param {string} model */
export function flash(model) {
  return ask("POST", "flash", { model, ...onPage });
}

export function startTaughtModel() {
  onPress(flashButton, async () => {
    await flash(TAUGHT_MODEL);
    location.hash = "drive";
  });
  onPress(updateButton, () => flash(TAUGHT_MODEL));
  onPress(exportButton, exportModel);
  on("state", showState);
}

async function exportModel() {
  const tables = byId("export-kind", HTMLSelectElement).value || null;
  const response = await ask("POST", "export", { tables, ...onPage });
  const name = /filename=([^;]+)/.exec(response.headers.get("Content-Disposition") ?? "")?.[1] ?? "";
  make("a", { href: URL.createObjectURL(await response.blob()), download: name }).click();
}

/** @param {State} state */
function showState({ board, words, method, models, job, report, taskWarnings, isModelOutdated, isBoardOutdated }) {
  onPage = { shown: words.map(({ word, code, isMotion }) => ({ word, code, isMotion })), method };
  const hasModel = models.some(({ name }) => name === TAUGHT_MODEL);
  const canFlash = hasModel && job === null && board.mode !== "gone";
  const target = board.isVirtual ? "the virtual board" : `the board on ${board.port}`;

  enable(flashButton, canFlash);
  enable(exportButton, hasModel && job === null);
  flashButton.classList.toggle("primary", report !== null || isModelOutdated);
  setText(flashButton, job === "flash" ? "Flashing…" : isModelOutdated ? "Train, flash and drive" : "Flash and drive");
  setText(byId("flash-hint", HTMLElement),
    isModelOutdated ? `The words, their tasks or their takes have changed since training. This trains again, and then sends the new model to ${target}.`
    : report ? `Sends your model, ${Math.ceil(report.bytes / 1024)} KB, to ${target}.`
    : hasModel ? `Sends the model of your last training to ${target}.`
    : "Train first.");
  setItems(byId("task-warnings", HTMLElement), taskWarnings);

  byId("board-outdated", HTMLElement).hidden = !isBoardOutdated;
  enable(updateButton, canFlash);
  setText(updateButton, job === "train" ? "Training…" : job === "flash" ? "Flashing…" : "Update the board");
}
