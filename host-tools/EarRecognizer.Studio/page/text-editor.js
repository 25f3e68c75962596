import { make, setText } from "./dom.js";

/**
 * A text area can show no line numbers and no mark. So this one lies, with no background, on a copy of its lines that has both.
 * The copy also gives it its height, and the two scroll as one.
 */
export class TextEditor {
  #field;
  #lines = make("div", { "aria-hidden": "true" });

  /** @type {Place | null} */
  #marked = null;

  /** @param {HTMLTextAreaElement} field */
  constructor(field) {
    this.#field = field;
    field.before(this.#lines);
    field.addEventListener("input", () => this.#copy());
  }

  get text() {
    return this.#field.value;
  }

  set text(text) {
    if (text !== this.#field.value) {
      this.#field.value = text;
    }
    this.#copy();
  }

  /** @param {Place | null} place */
  mark(place) {
    this.#marked = place;
    this.#field.ariaInvalid = String(place !== null);
    this.#copy();
  }

  goToMark() {
    if (this.#marked) {
      const lines = this.text.split("\n");
      const [before] = split(lines[this.#marked.line - 1] ?? "", this.#marked.column);
      const at = [...lines.slice(0, this.#marked.line - 1), before].join("\n").length;
      this.#field.setSelectionRange(at, at);
      this.#field.focus({ preventScroll: true });
      this.#lines.querySelector("mark")?.scrollIntoView({ block: "nearest" });
    }
  }

  #copy() {
    const lines = this.text.split("\n");
    const rows = [...this.#lines.children];
    rows.slice(lines.length).forEach((row) => row.remove());
    lines.forEach((line, index) => {
      const row = rows[index] ?? this.#lines.appendChild(make("div"));
      if (index + 1 === this.#marked?.line) {
        const [before, word, after] = split(line, this.#marked.column);
        row.replaceChildren(before, make("mark", {}, word), after);
      } else if (row.firstElementChild) {
        row.replaceChildren(line);
      } else {
        setText(row, line);
      }
    });
  }
}

/**
 * What comes before a column, the word that begins there, and the rest.
 * @param {string} line
 * @param {number} column It counts code points, from 1.
 */
function split(line, column) {
  const before = [...line].slice(0, column - 1).join("");
  const word = /^\S*/.exec(line.slice(before.length))?.[0] ?? "";
  return [before, word, line.slice(before.length + word.length)];
}
