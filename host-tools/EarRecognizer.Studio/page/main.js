import { attempt, report } from "./alerts.js";
import { startBoardModel } from "./board-model.js";
import { startBoardPanel } from "./board-panel.js";
import { byId, setText } from "./dom.js";
import { startDrive } from "./drive.js";
import { startDriveControls } from "./drive-controls.js";
import { startGrammar } from "./grammar.js";
import { startImporting } from "./importing.js";
import { startLastWord } from "./last-word.js";
import { startRecent } from "./recent.js";
import { startRecorder, stopRecording } from "./recorder.js";
import { ask, connect, on } from "./server.js";
import { closeInput } from "./sound-input.js";
import { startSources } from "./sources.js";
import { startTaughtModel } from "./taught-model.js";
import { startTeach } from "./teach.js";
import { startThreshold } from "./threshold.js";

const PROGRESS_BARS = { train: ["train-progress"], flash: ["flash-progress", "model-progress"] };

function showView() {
  const chosen = location.hash === "#teach" ? "teach" : "drive";
  const hadFocus = document.querySelector("main")?.contains(document.activeElement);
  for (const view of ["drive", "teach"]) {
    byId(`${view}-view`, HTMLElement).hidden = view !== chosen;
    byId(`to-${view}`, HTMLElement).ariaCurrent = view === chosen ? "page" : null;
  }
  if (hadFocus) {
    byId(`to-${chosen}`, HTMLElement).focus();
  }
}

/**
 * @param {string} text
 * @param {boolean} isWell
 */
function showStatus(text, isWell) {
  const status = byId("board-status", HTMLElement);
  setText(status, text);
  status.classList.toggle("well", isWell);
}

on("state", ({ board, job, problem }) => {
  report("board", board.problem);
  report("corpus", problem);
  showStatus(
    board.isVirtual ? "Real firmware on a virtual board" : `${board.mode === "gone" ? "Waiting for the board" : "Board"} on ${board.port}`,
    board.problem === null);
  for (const [barJob, ids] of Object.entries(PROGRESS_BARS)) {
    for (const bar of ids.map((id) => byId(id, HTMLProgressElement))) {
      bar.hidden = job !== barJob;
      if (bar.hidden) {
        bar.removeAttribute("value");
      }
    }
  }
});
on("progress", ({ job, share }) => PROGRESS_BARS[job].forEach((id) => (byId(id, HTMLProgressElement).value = share)));
on("notice", ({ message }) => report("action", message));

addEventListener("hashchange", () => {
  closeInput();
  attempt(stopRecording);
  showView();
});

// The user may come from the terminal or a file manager. If the studio has stopped, the page says so already.
addEventListener("focus", () => ask("POST", "refresh").catch(() => {}));

startBoardModel();
startBoardPanel();
startDriveControls();
startDrive();
startGrammar();
startImporting();
startLastWord();
startRecent();
startRecorder();
startSources();
startTaughtModel();
startTeach();
startThreshold();
showView();
connect(() => showStatus("Not connected", false));
