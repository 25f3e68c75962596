// What the words are built on and with: the model to start from, the wake word, and the language of typed words.
import { attempt } from "./alerts.js";
import { holdPresses, offer, onChoice, onPress } from "./controls.js";
import { byId, enable, setText } from "./dom.js";
import { ask, change, on } from "./server.js";
import { WAKE_CODE } from "./tasks.js";

const from = byId("from", HTMLSelectElement);
const fileButton = byId("from-file", HTMLElement);
const picker = byId("from-picker", HTMLInputElement);
const wakeWord = byId("wake-word", HTMLSelectElement);
const typedWakeWord = byId("typed-wake-word", HTMLInputElement);
const language = byId("language", HTMLInputElement);

export function startSources() {
  onChoice(from, (model) => change("from", { model: model || null }));
  onChoice(wakeWord, (word) => change("wake", { word: word || null }));
  typedWakeWord.addEventListener("change", () => holdPresses(attempt(() => change("wake", { word: typedWakeWord.value.trim() || null }))));
  language.addEventListener("change", () => {
    language.blur();
    attempt(() => change("language", { language: language.value }));
  });
  onPress(fileButton, () => picker.click());
  picker.addEventListener("change", () => {
    const [file] = picker.files ?? [];
    picker.value = "";
    if (file) {
      attempt(() => ask("POST", `from-file?${new URLSearchParams({ name: file.name })}`, file));
    }
  });
  on("state", showState);
}

/**
 * A model file's copy is called _from/NAME-CHECKSUM.earmodel.
 * @param {Basis} basis
 * @returns {[string, string]}
 */
function optionOf({ name, words }) {
  return [name, `${name.replace(/^_from\/(.*)-[0-9a-f]{8}\./, "$1.")}: ${words.join(", ")}`];
}

/** @param {State} state */
function showState(state) {
  offer(from, [["", "Nothing: only my own words"], ...state.bases.map(optionOf)], state.from ?? "");
  enable(fileButton, state.job === null);
  setText(byId("from-hint", HTMLElement), state.from === null
    ? `Or start from a model: its words then work at once, and ${state.grammar ? "better than typed ones" : "you add your own"}.`
    : state.grammar ? "Those of its words that the grammar has work as they are. The grammar says what they do."
    : "Its words work as they are. Record them, and the model adapts to your voice and microphone.");

  const waking = state.words.find(({ code }) => code === WAKE_CODE);
  const candidates = state.words.filter((word) => word === waking || (!word.isTrained && word.code !== state.stopCode));
  offer(wakeWord, [["", "None"], ...candidates.map(({ word }) => /** @type {[string, string]} */ ([word, word]))], waking?.word ?? "");
  setText(byId("wake-hint", HTMLElement), waking
    ? `The board obeys only soon after “${waking.word}” or its last command. The stop word needs no wake word.`
    : `With a wake word, the board ignores commands until you say it. ${state.grammar ? "Type one such as “computer”, and leave it out of the grammar" : "Add one such as “computer”, and choose it here"}.`);

  // A grammar names all other words, so there is no list to choose the wake word from.
  document.querySelectorAll(".without-grammar").forEach((part) => part.toggleAttribute("hidden", state.grammar !== null));
  typedWakeWord.hidden = state.grammar === null;
  byId("wake-label", HTMLLabelElement).htmlFor = (state.grammar ? typedWakeWord : wakeWord).id;
  if (document.activeElement !== typedWakeWord) {
    typedWakeWord.value = waking?.word ?? "";
  }

  byId("language-field", HTMLElement).hidden = !state.words.some((word) => word.isTyped);
  if (document.activeElement !== language) {
    language.value = state.language;
  }
}
