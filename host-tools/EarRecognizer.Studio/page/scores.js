import { byId, make, setText } from "./dom.js";

/** A bar halves for each time that its word is this many bits a frame behind. */
const HALVING_BITS = 0.7;

/** The cost of an HMM that has not yet reached its last state. */
const UNREACHED_Q8 = 2 ** 29;

const list = byId("scores", HTMLElement);

/** @type {{ word: string, row: HTMLElement, bar: HTMLElement, figure: HTMLElement }[]} */
let rows = [];

/** @param {string[]} words */
export function nameScores(words) {
  rows = [...words, "other sound"].map((word) => {
    const [bar, figure] = [make("i"), make("span")];
    return { word, row: make("li", {}, make("bdi", { title: word }, word), make("div", {}, bar), figure), bar, figure };
  });
  list.replaceChildren(...rows.map(({ row }) => row));
}

/**
 * @param {LiveEvents["result"] | null} result With none the bars are empty.
 * @param {"" | "obeyed" | "rejected"} outcome
 */
export function showScores(result, outcome) {
  // The costs are of each word, and then of each "other" model.
  const { costsQ8, frames } = result ?? { costsQ8: [], frames: 1 };
  const costs = [...costsQ8.slice(0, rows.length - 1), Math.min(...costsQ8.slice(rows.length - 1))];
  const least = Math.min(...costs);
  list.className = outcome;
  setText(byId("scores-title", HTMLElement),
    !result ? "how well each word fits what was said"
    : result.isAccepted ? `for “${rows[result.bestWord]?.word}”; a longer bar fits better`
    : "for the sound that was not obeyed");
  rows.forEach(({ row, bar, figure }, index) => {
    const behind = costs[index] < UNREACHED_Q8 ? (costs[index] - least) / 256 : Infinity;
    row.classList.toggle("leading", result?.isAccepted ? index === result.bestWord : behind === 0);
    bar.style.width = `${100 * 2 ** (-behind / frames / HALVING_BITS)}%`;
    setText(figure, behind === 0 ? "best" : Number.isFinite(behind) ? `−${Math.ceil(behind)}` : "");
  });
}
