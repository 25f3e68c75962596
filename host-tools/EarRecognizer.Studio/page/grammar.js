// The corpus's grammar. What is typed is kept and checked after a moment, with or without mistakes.
import { report } from "./alerts.js";
import { holdPresses, onPress } from "./controls.js";
import { byId, counted, enable, setItems, setText } from "./dom.js";
import { ask, on, STUDIO_GONE } from "./server.js";
import { TextEditor } from "./text-editor.js";

const TYPING_PAUSE_MS = 400;

const field = byId("grammar-text", HTMLTextAreaElement);
const editor = new TextEditor(field);
const fromRover = byId("grammar-from-rover", HTMLElement);
const fromWords = byId("grammar-from-words", HTMLElement);
const discard = byId("grammar-discard", HTMLElement);
const goTo = byId("grammar-go", HTMLElement);

/** @type {State | undefined} */
let state;

/** The text that the studio last gave or took. Whatever the editor has beyond it is not kept yet. */
let kept = { text: "", revision: "" };

/** Texts go to and fro one at a time, so that none overtakes another. */
let exchanges = Promise.resolve();
let pauseTimer = 0;
let hasFailed = false;

export function startGrammar() {
  onPress(fromRover, () => ask("POST", "grammar-from", { model: "rover" }));
  onPress(fromWords, () => ask("POST", "grammar-from", { model: null }));
  onPress(discard, () => ask("DELETE", "grammar"));
  onPress(goTo, () => editor.goToMark());
  field.addEventListener("input", () => {
    clearTimeout(pauseTimer);
    pauseTimer = setTimeout(keep, TYPING_PAUSE_MS);
  });
  field.addEventListener("blur", () => isUnsent() && holdPresses(keep()));
  addEventListener("beforeunload", (event) => {
    if (isUnsent()) {
      keep();
      event.preventDefault();
    }
  });
  on("state", (next) => {
    state = next;
    show(next);
    if (hasFailed && isUnsent()) {
      keep();
    } else if (isBehind()) {
      // If the studio has stopped, the page says so already.
      exchanges = exchanges.then(fetchText).catch(() => {});
    }
  });
}

function isUnsent() {
  return editor.text !== kept.text;
}

/** Another page or program has written the file, and nothing typed here would be lost by following it. */
function isBehind() {
  return Boolean(state?.grammar) && state?.grammar?.revision !== kept.revision && !isUnsent();
}

function keep() {
  clearTimeout(pauseTimer);
  exchanges = exchanges.then(() => (isUnsent() ? sendText() : undefined)).then(() => showFailure(null), (error) => showFailure(error.message));
  return exchanges;
}

/** @param {string | null} message */
function showFailure(message) {
  hasFailed = message !== null;
  report("grammar", message === STUDIO_GONE ? "Keep this page open: the last changes to the grammar are only here until the studio is back." : message);
}

async function sendText() {
  const text = editor.text;
  const response = await ask("POST", `grammar?${new URLSearchParams({ revision: kept.revision })}`, new Blob([text]));
  kept = { text, revision: (await response.json()).revision };
}

async function fetchText() {
  const fetched = isBehind() ? await (await ask("GET", "grammar")).json() : null;
  if (fetched && !isUnsent()) {
    editor.text = fetched.text;
    kept = { text: editor.text, revision: fetched.revision };
  }
}

/** @param {State} shown */
function show({ grammar, words, job }) {
  const [offer, work] = [byId("grammar-offer", HTMLElement), byId("grammar-work", HTMLElement)];
  const losesFocus = (grammar ? offer : work).contains(document.activeElement);
  offer.hidden = grammar !== null;
  work.hidden = grammar === null;
  fromWords.hidden = words.length === 0;
  [fromRover, fromWords, discard].forEach((button) => enable(button, job === null));
  if (losesFocus) {
    (grammar ? field : fromRover).focus();
  }

  const mistake = grammar?.mistake ?? null;
  editor.mark(mistake);
  if (!mistake && document.activeElement === goTo) {
    field.focus();
  }
  goTo.hidden = mistake === null;
  byId("grammar-check", HTMLElement).classList.toggle("faulty", mistake !== null);
  setText(byId("grammar-status", HTMLElement), !grammar ? ""
    : mistake ? `Line ${mistake.line}, column ${mistake.column}: ${mistake.fault}`
    : `No mistakes. It has ${counted(grammar.commands, "command")}${grammar.modes.length > 1 ? ` in the modes ${new Intl.ListFormat("en").format(grammar.modes)}` : ""}.`);
  setItems(byId("grammar-remarks", HTMLElement), grammar?.remarks ?? []);
}
