// The Drive view: what the board hears, decides and tells its robot.
import { byId, setText } from "./dom.js";
import { Floor } from "./floor.js";
import { markSaid, showSayable } from "./sayable.js";
import { nameScores, showScores } from "./scores.js";
import { on } from "./server.js";
import { currentSource, input } from "./sound-input.js";
import { WAKE_CODE, withAmount } from "./tasks.js";
import { Waveform } from "./waveform.js";

/** @type {Record<string, string>} */
const HALTS = {
  timeout: "No word came in time, so the board stopped the robot.",
  voice: "Someone began to speak, so the board stopped the robot.",
  late: "The sound came too late, so the board stopped the robot.",
  correction: "That may have been meant to replace the last command, so the board stopped the robot.",
};

const floor = new Floor(byId("floor", HTMLCanvasElement));
const waveform = new Waveform(byId("waveform", HTMLCanvasElement));

/** @type {Board | undefined} */
let board;

/** @type {string[]} */
let demoWords = [];
let isMoving = false;

export function startDrive() {
  input.addEventListener("change", invite);
  on("state", (state) => {
    demoWords = state.demoWords;
    showBoard(state.board);
  });
  on("result", showResult);
  on("sound", (sound) => {
    waveform.add(sound);
    floor.listen(sound.inWord);
  });
  on("code", ({ reason, word, amount }) => {
    // The board does not know that a robot has finished its turn or its distance, and stops it all the same.
    if (word !== null) {
      floor.leave(withAmount(word, amount));
    } else if (reason in HALTS && (isMoving || reason !== "timeout")) {
      setText(byId("heard-detail", HTMLElement), HALTS[reason]);
    }
  });
  on("robot", (robot) => {
    floor.place(robot);
    isMoving = robot.isMoving;
    const turned = board?.grammar ? `\nturned ${bearing(robot.heading)}` : "";
    setText(byId("robot-status", HTMLElement), `${isMoving ? "moving" : "standing"}\nx ${metres(robot.x)}\ny ${metres(robot.y)}${turned}`);
  });
}

/** @param {number} value */
function metres(value) {
  return `${(Math.round(value * 100) / 100).toFixed(2).replace("-", "−")} m`;
}

/**
 * How far the robot has turned from facing up the screen.
 * @param {number} heading
 */
function bearing(heading) {
  const left = ((Math.round((heading * 180) / Math.PI) + 449) % 360) - 179;
  return `${Math.abs(left)}°${left % 180 === 0 ? "" : left > 0 ? " left" : " right"}`;
}

/** @param {Board} next */
function showBoard(next) {
  const isAnotherModel = next.modelCrc !== board?.modelCrc;
  const hasComeOrGone = (next.mode === "gone") !== (board?.mode === "gone");
  board = next;
  if (next.mode === "gone") {
    floor.halt();
    setText(byId("robot-status", HTMLElement), "");
  }
  showSayable(next);
  if (isAnotherModel) {
    floor.viewFrom(next.grammar ? "far" : "near");
    nameScores(next.words.map(({ word }) => word));
  }
  if (isAnotherModel || hasComeOrGone) {
    invite();
  }
}

function invite() {
  if (board?.mode === "gone") {
    announce(null, "Not listening", "The page goes on by itself when the board is back.");
  } else if (currentSource() === "demo") {
    announce(null, "Listening…", describeDemo());
  } else if (currentSource() === "microphone" || !board?.isVirtual) {
    announce(null, "Listening…", `Say one ${board?.grammar ? "phrase" : "word"} at a time.`);
  } else {
    announce(null, `Say a ${board.grammar ? "phrase" : "word"}. The robot obeys.`, "Use your microphone, or play the demo.");
  }
}

function describeDemo() {
  /** @param {string[]} words */
  const listed = (words) => new Intl.ListFormat("en").format(words.map((word) => `“${word}”`));
  const words = board?.grammar?.words ?? board?.words.map(({ word }) => word) ?? [];
  const unknown = demoWords.filter((said) => words.every((word) => word.toLowerCase().replace(/\p{P}/gu, "") !== said));
  const knows = unknown.length === 0 ? "all of them" : unknown.length === demoWords.length ? "none of them" : `all but ${listed(unknown)}`;
  const wakeWord = board?.wakeWord ?? null;
  const sleeps = wakeWord !== null && unknown.length < demoWords.length && !demoWords.includes(wakeWord);
  return `A synthesized voice says ${listed(demoWords)}. This model knows ${knows}${sleeps ? `, but waits for “${wakeWord}”` : ""}.`;
}

/** @param {LiveEvents["result"]} result */
function showResult(result) {
  const word = board?.words[result.bestWord]?.word ?? "";
  waveform.mark(result, result.isAccepted ? withAmount(word, result.amount) : "rejected");
  if (result.isAccepted && !result.wasSent && result.code !== WAKE_CODE) {
    announce(result, result.text ?? word, `It was heard, but not sent to the robot. ${result.problem ?? ""}`.trim());
  } else if (result.isAccepted) {
    announce(result, result.text ?? word, describeObeyed(result));
    markSaid(result.bestWord);
  } else {
    const remedy = result.isMendedByTakes ? ` If it was a ${board?.grammar ? "single word" : "command"}, choose “That was…” below to teach the model your voice.` : "";
    announce(result, result.reason === "asleep" ? "Asleep" : "Not obeyed", `${result.why}${remedy}`);
  }
}

/** @param {LiveEvents["result"]} result */
function describeObeyed({ amount, onlyChangesMode, mode, tags, confidence }) {
  return [
    ...(amount === null ? [] : [`amount ${amount}`]),
    ...(onlyChangesMode && mode !== null ? [`mode ${mode}`] : []),
    ...Object.entries(tags ?? {}).map(([name, value]) => `${name}=${value}`),
    `confidence ${confidence.toFixed(2)}`,
  ].join(", ");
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
  word.parentElement?.setAttribute("class", `heard ${outcome}${result?.text ? " phrase" : ""}`);
  word.textContent = headline;
  setText(byId("heard-detail", HTMLElement), detail);
  markSaid(null);
}
