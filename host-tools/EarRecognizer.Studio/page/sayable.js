// Under the robot: the present mode, and what can be said in it.
import { byId, make, setText } from "./dom.js";
import { taskOf, WAKE_CODE } from "./tasks.js";

const chips = byId("say", HTMLElement);
const modeLine = byId("mode", HTMLElement);
let shown = "";

/** @param {Board} board */
export function showSayable(board) {
  const modes = board.grammar?.modes ?? [];
  const mode = modes.at(board.grammarMode);
  setText(modeLine, mode && modes.length > 1 ? `Mode: ${mode.name}` : "");
  const key = JSON.stringify([board.modelCrc, mode]);
  if (key === shown) {
    return;
  }

  shown = key;
  const phrases = mode?.phrases ?? board.words.map(({ word }, index) => ({ word: index, pattern: word, nextMode: null }));
  const note = mode?.phrases === null ? "These are the commands of all modes, in short. The studio lacks this model’s file, which has the whole phrases."
    : mode && phrases.some(({ pattern }) => /[[|]/.test(pattern)) ? "Words in [ ] may be left out, and | means “or”."
    : null;
  chips.classList.toggle("phrases", mode !== undefined);
  chips.replaceChildren("Say", ...phrases.map((phrase) => chipOf(phrase, board)), ...(note ? [make("i", {}, note)] : []));
}

/** @param {number | null} word The index of the board's word that was obeyed. */
export function markSaid(word) {
  chips.querySelector(".chosen")?.classList.remove("chosen");
  chips.querySelector(`[data-word="${word}"]`)?.classList.add("chosen");
}

/**
 * @param {Phrase} phrase
 * @param {Board} board
 */
function chipOf({ word, pattern, nextMode }, { words, stopCode, wakeWord }) {
  const { word: name, code } = words[word];
  const onlyChangesMode = code === WAKE_CODE && name !== wakeWord;
  const tasks = [...(onlyChangesMode ? [] : [taskOf(code, stopCode)]), ...(nextMode === null ? [] : [`Mode ${nextMode}`])];
  return make("span", { title: pattern, "data-word": String(word) }, make("bdi", {}, pattern), make("small", {}, tasks.join(", ") || "Sets the mode"));
}
