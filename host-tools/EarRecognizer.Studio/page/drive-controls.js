// The Drive view's choice of sound and of model.
import { onPress } from "./controls.js";
import { arrange, byId, enable, make, setText } from "./dom.js";
import { on } from "./server.js";
import { closeInput, currentSource, input, openInput } from "./sound-input.js";
import { flash } from "./taught-model.js";

/** @type {Map<string, HTMLElement>} */
const modelButtons = new Map();

export function startDriveControls() {
  offerSource("microphone", "Use my microphone", "Stop listening");
  offerSource("demo", "Play the demo", "Stop the demo");
  on("state", ({ board, models, job }) => {
    byId("sources", HTMLElement).hidden = !board.isVirtual;
    byId("wired-hint", HTMLElement).hidden = board.isVirtual;
    arrange(byId("models", HTMLElement), models.map(({ name, crc, fitsBoard }) => {
      const button = modelButtons.get(name) ?? newModelButton(name);
      button.ariaPressed = String(crc === board.modelCrc);
      enable(button, fitsBoard && job === null && board.mode !== "gone");
      return button;
    }));
  });
}

/**
 * @param {import("./sound-input.js").Source} source
 * @param {string} startText
 * @param {string} stopText
 */
function offerSource(source, startText, stopText) {
  const button = byId(source, HTMLElement);
  onPress(button, () => (currentSource() === source ? closeInput() : openInput(source)));
  input.addEventListener("change", () => {
    button.classList.toggle("live", currentSource() === source);
    setText(button.lastElementChild, currentSource() === source ? stopText : startText);
  });
}

/** @param {string} model */
function newModelButton(model) {
  const button = make("button", {}, model);
  onPress(button, () => flash(model));
  modelButtons.set(model, button);
  return button;
}
