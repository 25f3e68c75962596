import { counted, make } from "./dom.js";

/** The palest that a cell with a count gets, so that its figure can be read. */
const LEAST_TINT_PERCENT = 60;

/**
 * What training found: how takes fared that it had not heard, and its advice.
 * @param {LessonReport} report
 */
export function describeReport({ words, takes, advice, confusion, untested, runsOnStock, isExamined, hasGrammar }) {
  const remarks = [
    confusion ? null
    : hasGrammar ? `Trained${takes > 0 ? `, with ${counted(takes, "take")}` : ""}. A grammar’s phrases are not tested here, so try them in the Drive view.`
    : takes === 0 ? "Trained. There are no takes to test it on, so try it in the Drive view."
    : !isExamined ? "Trained without the test. Press Train again to see how your takes fare."
    : "Trained, but not tested: that takes two recorded words or more, with four takes of each.",
    confusion && untested.length > 0 ? `Typed words are not part of this test: ${untested.join(", ")}.` : null,
    runsOnStock ? null : `A real board needs the image with the C kernel for this model. For the stock image, ${hasGrammar
      ? "use single words, and record them or start from drive-light" : "type no words, and start from nothing or from drive-light"}.`,
  ];
  return [
    ...(confusion ? [verdict(confusion), make("div", { class: "scroller", tabindex: "0" }, matrix(words, confusion, untested))] : []),
    ...remarks.filter((text) => text !== null).map((text) => make("p", { class: "muted" }, text)),
    ...(advice.length > 0 ? [make("ul", { class: "advice", "aria-label": "Advice" }, ...advice.map((text) => make("li", {}, text)))] : []),
  ];
}

/** @param {number[]} counts */
function sum(counts) {
  return counts.reduce((total, count) => total + count, 0);
}

/** @param {number[][]} confusion */
function verdict(confusion) {
  const all = sum(confusion.flat());
  const right = sum(confusion.map((row, said) => row[said]));
  const ignored = sum(confusion.map((row) => row[confusion.length]));
  return make("p", { class: "verdict" }, make("strong", {}, `${right} of ${all} obeyed`), `${counted(all - right - ignored, "wrong command")}, ${ignored} ignored`);
}

/**
 * @param {string[]} words
 * @param {number[][]} confusion
 * @param {string[]} untested
 */
function matrix(words, confusion, untested) {
  /** @type {(scope: string, word: string) => HTMLElement} */
  const heading = (scope, word) => make("th", { scope, title: word, dir: "auto" }, word);
  /** @type {(cell: unknown, obeyed: number) => boolean} */
  const isTested = (_, obeyed) => !untested.includes(words[obeyed]);
  const rows = confusion.map((counts, said) => make("tr", {}, heading("row", words[said]), ...counts.map((count, obeyed) => {
    const kind = obeyed === said ? "right" : obeyed === words.length ? "ignored" : "wrong";
    const cell = make("td", { class: count > 0 ? `${kind} counted` : kind }, String(count));
    cell.style.setProperty("--share", `${count > 0 ? LEAST_TINT_PERCENT + ((100 - LEAST_TINT_PERCENT) * count) / sum(counts) : 0}%`);
    return cell;
  }).filter(isTested))).filter((_, said) => sum(confusion[said]) > 0);
  return make("table", {},
    make("caption", {}, "Rows are what you said, columns what was obeyed. Each take was judged by a model trained without it. Another day or room will be harder."),
    make("thead", {}, make("tr", {}, make("td"), ...[...words, "ignored"].map((word) => heading("col", word)).filter(isTested))),
    make("tbody", {}, ...rows));
}
