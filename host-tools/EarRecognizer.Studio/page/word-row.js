import { attempt, onPress } from "./alerts.js";
import { arrange, counted, enable, make, setText } from "./dom.js";
import { importTakes } from "./importing.js";
import { record, stopRecording } from "./recorder.js";
import { ask } from "./server.js";
import { takeTile } from "./take-tile.js";
import { hasTask, taskOf } from "./tasks.js";

const MOST_EMPTY_SLOTS = 10;

/** A word with its task and its takes. */
export class WordRow {
  #count = make("span", { class: "count" });
  #takes = make("ul", { class: "takes" });
  #slots = Array.from({ length: MOST_EMPTY_SLOTS }, () => make("li", { class: "slot", "aria-hidden": "true" }));
  #moves = make("input", { type: "checkbox" });
  #motion = make("label", { title: "The board stops the robot when the motion timeout has passed" }, this.#moves, "starts a motion");
  #task;
  #record;
  #missing = 0;
  #isRecording = false;

  /** @type {Map<string, HTMLElement>} */
  #tiles = new Map();

  /**
   * @param {string} word
   * @param {Limits} limits
   */
  constructor(word, { codes }) {
    this.#task = make("select", { "aria-label": `What ${word} does` }, ...codes.map((code) => new Option("", String(code))));
    this.#record = make("button", {}, make("i", { class: "dot" }), make("span"));
    const picker = make("input", { type: "file", multiple: "", hidden: "" });
    const add = make("button", { "aria-label": `Import: ${word}`, title: "Recordings of this word. You can also drop them here." }, "Import");
    const remove = make("button", { class: "quiet", "aria-label": `Remove ${word}`, title: "Its takes stay in their folder" }, "Remove");
    const controls = make("div", { class: "controls" }, this.#motion, this.#task, this.#record, add, picker, remove);
    this.element = make("li", { class: "word" }, make("div", {}, make("h3", { dir: "auto" }, word), this.#count, controls), this.#takes);

    this.#task.addEventListener("change", () => change({ word, code: Number(this.#task.value), shares: true }));
    this.#moves.addEventListener("change", () => change({ word, isMotion: this.#moves.checked }));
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
    onPress(remove, () => ask("DELETE", `words?${new URLSearchParams({ word })}`));
  }

  /**
   * @param {Word} word
   * @param {State} state
   * @param {number} wantedTakes
   */
  show({ word, code, isMotion, takeCount, takes }, { recording, job, stopCode }, wantedTakes) {
    const hadFocus = this.#takes.contains(document.activeElement);
    this.#missing = Math.max(0, wantedTakes - takeCount);
    const hasBegun = !this.#isRecording && recording?.word === word;
    this.#isRecording = recording?.word === word;
    setText(this.#count, counted(takeCount, "take") + (takes.length < takeCount ? `, the last ${takes.length} shown` : ""));
    for (const option of this.#task.options) {
      setText(option, hasTask(Number(option.value), stopCode) ? `${taskOf(Number(option.value), stopCode)} · ${option.value}` : `Send code ${option.value}`);
    }
    this.#task.value = String(code);
    this.#moves.checked = isMotion;
    this.#motion.hidden = code === stopCode || (hasTask(code, stopCode) && isMotion);

    const action = this.#isRecording ? "Stop" : this.#missing > 0 ? "Record" : "One more";
    setText(this.#record.lastElementChild, action);
    this.#record.ariaLabel = `${action}: ${word}`;
    this.#record.classList.toggle("live", this.#isRecording);
    enable(this.#record, job === null);

    const replaced = this.#isRecording ? recording?.replaces : undefined;
    this.#tiles = new Map(takes.map((take) => {
      const key = take.written + take.id;
      const tile = this.#tiles.get(key) ?? takeTile(word, take);
      tile.classList.toggle("awaited", take.id === replaced);
      return [key, tile];
    }));
    this.#slots[0].classList.toggle("awaited", replaced === null);
    arrange(this.#takes, [...this.#tiles.values(), ...this.#slots.slice(0, Math.max(this.#missing, replaced === null ? 1 : 0))]);
    if (hadFocus && !this.#takes.contains(document.activeElement)) {
      this.#record.focus();
    }
    if (hasBegun) {
      this.element.scrollIntoView({ block: "nearest" });
    }
  }
}

/**
 * If the studio refuses, as while it trains, the control must not go on showing what was asked for.
 * @param {{ word: string, code?: number, isMotion?: boolean, shares?: boolean }} wish
 */
function change(wish) {
  attempt(() => ask("POST", "words", wish).catch(async (error) => {
    await ask("POST", "refresh");
    throw error;
  }));
}
