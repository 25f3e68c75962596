import { attempt } from "./alerts.js";
import { onChoice, onPress, showChoice } from "./controls.js";
import { arrange, counted, enable, make, setText } from "./dom.js";
import { importTakes } from "./importing.js";
import { record, stopRecording } from "./recorder.js";
import { ask, change } from "./server.js";
import { takesOf } from "./take-counts.js";
import { TakeTiles } from "./take-tiles.js";
import { hasTask, taskOf, WAKE_CODE } from "./tasks.js";

const MOST_EMPTY_SLOTS = 10;

/** A word with its task and its takes. */
export class WordRow {
  #count = make("span", { class: "count" });
  #takes = make("ul", { class: "takes" });
  #slots = Array.from({ length: MOST_EMPTY_SLOTS }, () => make("li", { class: "slot", "aria-hidden": "true" }));
  #moves = make("input", { type: "checkbox" });
  #motion = make("label", { title: "The board stops the robot when the motion timeout has passed" }, this.#moves, "starts a motion");
  #isTyped = make("input", { type: "checkbox" });
  #typing = make("label", { title: "Learn it from its spelling, with no recording" }, this.#isTyped, "typed");
  #role = make("span", { class: "role" });
  #task;
  #remove;
  #record;
  #missing = 0;
  #isRecording = false;
  #tiles;

  /**
   * @param {string} word
   * @param {Limits} limits
   */
  constructor(word, { codes }) {
    this.#tiles = new TakeTiles(word);
    this.#task = make("select", { "aria-label": `What ${word} does` }, ...codes.map((code) => new Option("", String(code))));
    this.#record = make("button", {}, make("i", { class: "dot" }), make("span"));
    const picker = make("input", { type: "file", multiple: "", hidden: "" });
    const add = make("button", { "aria-label": `Import: ${word}`, title: "Recordings of this word. You can also drop them here." }, "Import");
    this.#remove = make("button", { class: "quiet", "aria-label": `Remove ${word}`, title: "Its takes stay in their folder" }, "Remove");
    const controls = make("div", { class: "controls" }, this.#typing, this.#motion, this.#role, this.#task, this.#record, add, picker, this.#remove);
    this.element = make("li", { class: "word" }, make("div", {}, make("h3", { dir: "auto" }, word), this.#count, controls), this.#takes);

    this.#isTyped.ariaLabel = `Typed: ${word}`;
    onChoice(this.#task, (code) => change("words", { word, code: Number(code), shares: true }));
    this.#moves.addEventListener("change", () => attempt(() => change("words", { word, isMotion: this.#moves.checked })));
    this.#isTyped.addEventListener("change", () => attempt(() => change("words", { word, isTyped: this.#isTyped.checked })));
    onPress(this.#record, () => (this.#isRecording ? stopRecording() : record([{ word, takes: Math.max(1, this.#missing) }])));
    onPress(add, () => picker.click());
    picker.addEventListener("change", () => {
      const files = [...(picker.files ?? [])];
      picker.value = "";
      attempt(() => importTakes(word, files));
    });
    this.element.addEventListener("dragover", (event) => event.preventDefault());
    this.element.addEventListener("drop", (event) => {
      event.preventDefault();
      attempt(() => importTakes(word, [...(event.dataTransfer?.files ?? [])]));
    });
    onPress(this.#remove, () => ask("DELETE", `words?${new URLSearchParams({ word })}`));
  }

  /**
   * @param {Word} shown
   * @param {State} state
   * @param {number} wantedTakes
   */
  show(shown, { recording, job, stopCode, limits, grammar }, wantedTakes) {
    const { word, code, isMotion, isTyped, isKept, takes } = shown;
    const [count, isWake] = [takesOf(shown), code === WAKE_CODE];
    const hadFocus = this.#takes.contains(document.activeElement);
    this.#missing = Math.max(0, wantedTakes - count);
    const hasBegun = !this.#isRecording && recording?.word === word;
    this.#isRecording = recording?.word === word;
    setText(this.#count, describeSource(shown, count, limits));
    for (const option of this.#task.options) {
      setText(option, hasTask(Number(option.value), stopCode) ? `${taskOf(Number(option.value), stopCode)} · ${option.value}` : `Send code ${option.value}`);
    }
    showChoice(this.#task, String(code));
    this.#moves.checked = isMotion;

    // A grammar says which words there are and what they do.
    const isListed = grammar === null;
    this.#motion.hidden = !isListed || isWake || code === stopCode || (hasTask(code, stopCode) && isMotion);
    this.#task.hidden = !isListed || isWake;
    this.#role.hidden = !isWake && (isListed || code !== stopCode);
    setText(this.#role, isWake ? taskOf(WAKE_CODE, NaN) : "Stops the robot");
    this.#isTyped.checked = isTyped;
    this.#typing.hidden = !isListed || isKept || (!isTyped && count >= limits.leastTakes);
    this.#remove.hidden = !isListed || (isKept && !isWake);

    const action = this.#isRecording ? "Stop" : this.#missing > 0 ? "Record" : "One more";
    setText(this.#record.lastElementChild, action);
    this.#record.ariaLabel = `${action}: ${word}`;
    this.#record.classList.toggle("live", this.#isRecording);
    enable(this.#record, job === null);

    const replaced = this.#isRecording ? recording?.replaces : undefined;
    const tiles = this.#tiles.of(takes);
    tiles.forEach(({ id, element }) => element.classList.toggle("awaited", id === replaced));
    this.#slots[0].classList.toggle("awaited", replaced === null);
    const emptySlots = (isTyped || isKept) && count === 0 && !this.#isRecording ? 0 : Math.max(this.#missing, replaced === null ? 1 : 0);
    arrange(this.#takes, [...tiles.map((tile) => tile.element), ...this.#slots.slice(0, emptySlots)]);
    if (hadFocus && !this.#takes.contains(document.activeElement)) {
      this.#record.focus();
    }
    if (hasBegun) {
      this.element.scrollIntoView({ block: "nearest" });
    }
  }
}

/**
 * Where the word is learnt from, with so many takes.
 * @param {Word} word
 * @param {number} count
 * @param {Limits} limits
 */
function describeSource({ isTyped, isKept, isTrained, takeCount, takes }, count, { leastTakes }) {
  const recorded = counted(count, "take") + (takes.length < takeCount ? `, the last ${takes.length} shown` : "");
  if (isTrained) {
    return count === 0 ? "from the model" : `from the model, adapted by ${recorded}`;
  }
  const other = isKept ? "from the model" : isTyped ? "from its spelling" : null;
  return other === null || count >= leastTakes ? recorded : count === 0 ? other : `${other}, until it has ${leastTakes} takes`;
}
