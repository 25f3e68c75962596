// The Teach view: words, takes and training.
import { attempt } from "./alerts.js";
import { onPress } from "./controls.js";
import { arrange, byId, counted, enable, setItems, setText } from "./dom.js";
import { record, stopRecording } from "./recorder.js";
import { describeReport } from "./report.js";
import { ask, on } from "./server.js";
import { takeCounts, takesOf } from "./take-counts.js";
import { TakeTiles } from "./take-tiles.js";
import { WordRow } from "./word-row.js";

const newWords = byId("new-words", HTMLInputElement);
const wantedTakes = byId("wanted-takes", HTMLInputElement);
const recordAll = byId("record-all", HTMLElement);
const train = byId("train", HTMLElement);
const showsNumbers = byId("shows-numbers", HTMLInputElement);
const otherTiles = new TakeTiles(null);

/** @type {State | undefined} */
let shown;

/** @type {Map<string, WordRow>} */
let rows = new Map();
let shownReport = "null";

export function startTeach() {
  byId("word-form", HTMLFormElement).addEventListener("submit", (event) => {
    event.preventDefault();
    attempt(() => addWords(event.submitter?.id === "add-typed"));
  });
  onPress(train, () => ask("POST", "train"));
  onPress(recordAll, () => (shown?.recording ? stopRecording() : record(turnsOfAll(shown ? spokenWords(shown) : []))));
  wantedTakes.addEventListener("change", () => shown && showWords(shown));
  showsNumbers.addEventListener("change", () => shown && showWords(shown));
  takeCounts.addEventListener("change", () => {
    if (shown) {
      showWords(shown);
      showTraining(shown);
    }
  });
  on("state", (state) => {
    if (!shown) {
      wantedTakes.max = String(state.limits.mostTakes);
      wantedTakes.value ||= String(state.limits.usualTakes);
    }
    shown = state;
    showWords(state);
    showOthers(state.others);
    showTraining(state);
  });
}

/**
 * If one word is refused, all stay in the field.
 * @param {boolean} areTyped
 */
async function addWords(areTyped) {
  await ask("POST", "vocabulary", { words: newWords.value.split(/[,，、،]/).map((word) => word.trim()).filter(Boolean), areTyped });
  newWords.value = "";
}

function wanted() {
  return Math.min(Math.max(Math.round(wantedTakes.valueAsNumber) || 1, 1), Number(wantedTakes.max));
}

/**
 * The takes that are missing, or else another round of every word. The words that cannot do without come first.
 * @param {Word[]} words
 */
function turnsOfAll(words) {
  const spoken = [...words.filter(needsTakes), ...words.filter((word) => !needsTakes(word))];
  const missing = spoken.map((word) => ({ word: word.word, takes: wanted() - takesOf(word) })).filter(({ takes }) => takes > 0);
  return missing.length > 0 ? missing : spoken.map(({ word }) => ({ word, takes: wanted() }));
}

/**
 * Numbers alone have some thirty words, which would bury the others.
 * @param {State} state
 */
function listedWords({ words, recording }) {
  return words.filter(({ word, isOfNumbers, takeCount }) => !isOfNumbers || showsNumbers.checked || takeCount > 0 || word === recording?.word);
}

/**
 * Those that “Record all words” asks for. In a grammar, nobody chose that a word is typed.
 * @param {State} state
 */
function spokenWords(state) {
  return listedWords(state).filter((word) => state.grammar !== null || word.isKept || !word.isTyped);
}

/** @param {Word} word */
function needsTakes({ isTyped, isKept }) {
  return !isTyped && !isKept;
}

/** @param {State} state */
function showWords(state) {
  const list = byId("words", HTMLElement);
  const hadFocus = list.contains(document.activeElement);
  rows = new Map(listedWords(state).map(({ word }) => [word, rows.get(word) ?? new WordRow(word, state.limits)]));
  arrange(list, [...rows.values()].map((row) => row.element));
  state.words.forEach((word) => rows.get(word.word)?.show(word, state, wanted()));
  if (hadFocus && !list.contains(document.activeElement)) {
    (state.grammar ? recordAll : newWords).focus();
  }
  byId("numbers-field", HTMLElement).hidden = !state.words.some((word) => word.isOfNumbers);
  setText(byId("takes-hint", HTMLElement), state.grammar
    ? "if you like: the grammar’s words need no takes"
    : "with a short pause between, or import recordings");
  byId("no-words", HTMLElement).hidden = state.words.length > 0;
  const spoken = spokenWords(state);
  const lacking = spoken.filter((word) => takesOf(word) < wanted());
  const isComplete = spoken.length > 0 && lacking.length === 0;
  enable(recordAll, (spoken.length > 0 || state.recording !== null) && state.job === null);
  recordAll.className = state.recording ? "live" : lacking.some(needsTakes) ? "primary" : "";
  setText(recordAll.lastElementChild, state.recording ? "Stop recording" : isComplete ? "Record another round" : "Record all words");
  setItems(byId("folder-warnings", HTMLElement), state.folderWarnings);
  setText(byId("folder", HTMLElement), state.folder);
}

/** @param {State["others"]} others */
function showOthers({ takeCount, takes }) {
  byId("others", HTMLElement).hidden = takeCount === 0;
  setText(byId("others-count", HTMLElement), `${counted(takeCount, "sound")} that the model learns to ignore${takes.length < takeCount ? `, the last ${takes.length} shown` : ""}`);
  arrange(byId("other-takes", HTMLElement), otherTiles.of(takes).map((tile) => tile.element));
}

/** @param {State} state */
function showTraining({ words, grammar, job, report, limits }) {
  const lacking = words.find((word) => needsTakes(word) && takesOf(word) < limits.leastTakes);
  const takes = words.reduce((total, word) => total + takesOf(word), 0);
  const typed = words.filter((word) => word.isTyped && !word.isKept && takesOf(word) < limits.leastTakes).length;

  // Training also parts takes that follow each other closely, so only it can tell that there are too few.
  enable(train, !grammar?.mistake && words.length >= limits.leastWords && words.every((word) => word.takeCount > 0 || !needsTakes(word)) && job === null);
  train.classList.toggle("primary", report === null);
  setText(train, job === "train" ? "Training…" : report ? "Train again" : "Train");
  setText(byId("train-hint", HTMLElement),
    grammar?.mistake ? `Mend the mistake on line ${grammar.mistake.line} of the grammar first.`
    : grammar ? `The grammar’s ${counted(grammar.commands, "command")}${takes > 0 ? `, with ${counted(takes, "take")}` : ""}. It all stays on this computer.`
    : words.length < limits.leastWords ? `Add at least ${limits.leastWords} words first.`
    : lacking ? `“${lacking.word}” needs at least ${limits.leastTakes} takes; ${limits.usualTakes} are better. Or mark it as typed.`
    : `${counted(words.length, "word")}${typed > 0 ? `, ${typed} of them typed` : ""}${takes > 0 ? `, with ${counted(takes, "take")}` : ""}. It all stays on this computer.`);

  if (JSON.stringify(report) !== shownReport) {
    shownReport = JSON.stringify(report);
    byId("report", HTMLElement).replaceChildren(...(report ? describeReport(report) : []));
  }
}
