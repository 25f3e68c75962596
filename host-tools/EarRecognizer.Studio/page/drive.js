// The Drive view: what the board hears, decides and tells its robot.
import { byId, make, setText } from "./dom.js";
import { Floor } from "./floor.js";
import { nameScores, showScores } from "./scores.js";
import { on } from "./server.js";
import { currentSource, input } from "./sound-input.js";
import { taskOf, WAKE_CODE } from "./tasks.js";
import { Waveform } from "./waveform.js";

const floor = new Floor(byId("floor", HTMLCanvasElement));
const waveform = new Waveform(byId("waveform", HTMLCanvasElement));
const chips = byId("say", HTMLElement);

/** @type {Board | undefined} */
let board;

export function startDrive() {
  input.addEventListener("change", invite);
  on("state", (state) => showBoard(state.board));
  on("result", showResult);
  on("sound", (sound) => {
    waveform.add(sound);
    floor.listen(sound.inWord);
  });
  on("code", ({ reason, word }) => {
    if (word !== null) {
      floor.leave(word);
    } else if (reason === "timeout") {
      setText(byId("heard-detail", HTMLElement), "No word came in time, so the board stopped the robot.");
    } else if (reason === "voice") {
      setText(byId("heard-detail", HTMLElement), "Someone began to speak, so the board stopped the robot.");
    }
  });
  on("robot", (robot) => {
    floor.place(robot);
    setText(byId("robot-status", HTMLElement), `${robot.isMoving ? "moving" : "standing"}\nx ${metres(robot.x)}\ny ${metres(robot.y)}`);
  });
}

/** @param {number} value */
function metres(value) {
  return `${(Math.round(value * 100) / 100).toFixed(2).replace("-", "−")} m`;
}

/** @param {Board} next */
function showBoard(next) {
  const isAnotherModel = next.modelCrc !== board?.modelCrc;
  board = next;
  if (isAnotherModel) {
    chips.replaceChildren("Say", ...next.words.map(({ word, code }) => make("span", {}, make("bdi", {}, word), make("small", {}, taskOf(code, next.stopCode)))));
    nameScores(next.words.map(({ word }) => word));
    invite();
  }
}

function invite() {
  if (currentSource() === "demo") {
    announce(null, "Listening…", "The demo’s voice is synthesized. One of its words is no command.");
  } else if (currentSource() === "microphone" || !board?.isVirtual) {
    announce(null, "Listening…", "Say one word at a time.");
  } else {
    announce(null, "Say a word. The robot obeys.", "Use your microphone, or play the demo.");
  }
}

/** @param {LiveEvents["result"]} result */
function showResult(result) {
  const word = board?.words[result.bestWord]?.word ?? "";
  const percent = `${Math.floor(100 * result.confidence)}%`;
  waveform.mark(result, result.isAccepted ? word : "rejected");
  if (result.isAccepted) {
    announce(result, word, `${percent} sure`);
    chips.children[result.bestWord]?.classList.add("chosen");
  } else if (result.code === WAKE_CODE) {
    announce(result, "Asleep", "Only the stop word counts without the wake word.");
  } else {
    announce(result, "Not a command", `The nearest was “${word}”, at ${percent}.`);
  }
}

/**
 * Sets the headline and the scores together, so that they always tell of the same word.
 * @param {LiveEvents["result"] | null} result
 * @param {string} headline
 * @param {string} detail
 */
function announce(result, headline, detail) {
  const word = byId("heard-word", HTMLElement);
  const outcome = result ? (result.isAccepted ? "obeyed" : "rejected") : "";
  showScores(result, outcome);
  word.parentElement?.setAttribute("class", `heard ${outcome}`);
  word.textContent = headline;
  setText(byId("heard-detail", HTMLElement), detail);
  chips.querySelector(".chosen")?.classList.remove("chosen");
}
