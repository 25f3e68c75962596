// The ways by which the taught model leaves the studio: to the board, and to a file.
import { onPress } from "./controls.js";
import { byId, enable, make, setItems, setText } from "./dom.js";
import { ask, on } from "./server.js";

export const TAUGHT_MODEL = "my words";

const flashButton = byId("flash", HTMLElement);
const exportButton = byId("export", HTMLElement);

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
function showState({ board, words, grammar, method, models, job, report, taskWarnings, isModelOutdated }) {
  onPage = { shown: words.map(({ word, code, isMotion }) => ({ word, code, isMotion })), method };
  const taught = models.find(({ name }) => name === TAUGHT_MODEL);
  const hasModel = taught !== undefined;
  const isTooLarge = taught?.fitsBoard === false && !isModelOutdated;
  const isReady = hasModel && job === null && !grammar?.mistake;
  const canFlash = isReady && !isTooLarge && board.mode !== "gone";
  const held = board.modelName === TAUGHT_MODEL ? "an older one" : `“${board.modelName}”`;
  const target = board.isVirtual ? "the virtual board" : `the board on ${board.port}`;

  enable(flashButton, canFlash);
  enable(exportButton, isReady);
  flashButton.classList.toggle("primary", report !== null || isModelOutdated);
  setText(flashButton, job === "flash" ? "Flashing…" : isModelOutdated ? "Train, flash and drive" : "Flash and drive");
  setText(byId("flash-hint", HTMLElement),
    grammar?.mistake ? "Mend the grammar’s mistake first."
    : isTooLarge ? "Your model is too large for a board, the virtual one included. Use fewer phrases, or export its file for ‘ear listen’."
    : isModelOutdated ? `${grammar ? "The grammar or the takes" : "The words, their tasks or their takes"} have changed since training. This trains again, and then sends the new model to ${target}.`
    : taught?.crc === board.modelCrc ? `Your model is on ${target}.`
    : hasModel ? `Sends ${report ? `your model, ${Math.ceil(report.bytes / 1024)} KB,` : "the model of your last training"} to ${target}, which holds ${held}.`
    : "Train first.");
  setItems(byId("task-warnings", HTMLElement), taskWarnings);
}
