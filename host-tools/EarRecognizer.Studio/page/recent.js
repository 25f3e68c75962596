// The last things that the board heard. "That was…" turns any of them into a take.
import { offer, onChoice, onPress } from "./controls.js";
import { arrange, byId, enable, make, setText } from "./dom.js";
import { speakerName } from "./recorder.js";
import { change, on } from "./server.js";
import { closeInput } from "./sound-input.js";
import { NO_COMMAND } from "./tasks.js";

/** @type {Map<number, HeardRow>} */
let rows = new Map();

/** @type {Heard[]} */
let utterances = [];

/** @type {State | undefined} */
let state;

export function startRecent() {
  on("heard", (heard) => {
    utterances = heard.utterances;
    show();
  });
  on("state", (next) => {
    state = next;
    show();
  });
}

function show() {
  if (!state) {
    return;
  }

  const { board, words, job, limits } = state;
  const known = board.grammar?.words ?? board.words.map(({ word }) => word);
  const offered = words.length > 0 ? words.map(({ word }) => word) : known;
  rows = new Map(utterances.map(({ id }) => [id, rows.get(id) ?? new HeardRow(id)]));
  arrange(byId("recent", HTMLElement), [...rows.values()].map((row) => row.element));
  utterances.forEach((heard) => rows.get(heard.id)?.show(heard, offered, job === null));
  setText(byId("recent-hint", HTMLElement),
    !board.isVirtual ? `if a word was missed, choose it and say it ${limits.leastTakes} times`
    : board.grammar ? "a word that you said alone can become a take of it"
    : known.every((word) => offered.includes(word)) ? `if one was misheard, say what it was; ${limits.leastTakes} takes mend a word`
    : "any of them can become a take of your own words, as listed under Teach");
}

class HeardRow {
  #outcome = make("bdi");
  #why = make("small");
  #meant = make("select", { "aria-label": "That was…" });
  #listen = make("button", { class: "quiet", "aria-label": "Listen" }, make("i", { class: "play" }));
  #other = make("button", {}, "That was no command");

  /** @param {number} id */
  constructor(id) {
    /** @param {string | null} word */
    const label = (word) => change("heard", { id, word, speaker: speakerName() });
    this.element = make("li", {}, this.#listen, make("p", {}, this.#outcome, this.#why), make("div", {}, this.#meant, this.#other));
    onChoice(this.#meant, (word) => label(word || null));
    onPress(this.#other, () => label(this.#other.ariaPressed === "true" ? null : NO_COMMAND));
    onPress(this.#listen, () => {
      // The microphone would pass it on to the robot.
      closeInput();
      return new Audio(`/api/heard.wav?id=${id}`).play();
    });
  }

  /**
   * @param {Heard} heard
   * @param {string[]} words
   * @param {boolean} isIdle
   */
  show({ word, text, why, hasSound, takeOf }, words, isIdle) {
    const meant = words.find((known) => known.toLowerCase() === takeOf?.toLowerCase());
    this.element.className = `${word === null ? "rejected" : "obeyed"}${takeOf === null ? "" : " taught"}`;
    setText(this.#outcome, text ?? word ?? "Not obeyed");
    setText(this.#why, takeOf === NO_COMMAND ? "Kept as a sound to ignore." : takeOf !== null ? `Kept as a take of “${takeOf}”.` : (why ?? ""));
    offer(this.#meant, [["", meant ? "Keep no take" : "That was…"], ...words.map((known) => /** @type {[string, string]} */ ([known, known]))], meant ?? "");
    this.#listen.hidden = this.#other.hidden = !hasSound;
    this.#other.ariaPressed = String(takeOf === NO_COMMAND);
    enable(this.#other, isIdle);
  }
}
