// The six LEDs, whether the board is awake, and the last codes on the robot's wire.
import { byId, make, setText } from "./dom.js";
import { on } from "./server.js";
import { withAmount } from "./tasks.js";

const SHOWN_CODES = 5;

const panel = byId("leds", HTMLElement);
const codes = byId("codes", HTMLElement);
let shownBits = -1;

/** @param {number} bits Bit 0 is ready, bits 1 to 4 the code and bit 5 the acknowledgement. */
function showLeds(bits) {
  if (bits === shownBits) {
    return;
  }
  shownBits = bits;
  for (const led of panel.querySelectorAll("i")) {
    led.classList.toggle("lit", ((bits >> Number(led.dataset.bit)) & 1) === 1);
  }
  panel.ariaLabel = `LEDs: ready ${bits & 1 ? "on" : "off"}, code ${(bits >> 1) & 15}, acknowledgement ${bits & 32 ? "on" : "off"}`;
}

/** @param {Board} board */
function showWakefulness({ wakeWord, isAsleep, mode }) {
  const line = byId("wakefulness", HTMLElement);
  line.hidden = wakeWord === null || mode !== "run";
  line.classList.toggle("awake", !isAsleep);
  setText(line, isAsleep ? `Asleep. Say “${wakeWord}” first.` : "Awake: commands count.");
}

export function startBoardPanel() {
  on("sound", ({ leds }) => showLeds(leds));
  on("state", ({ board }) => {
    setText(byId("codes-title", HTMLElement), board.isVirtual ? `${board.grammar ? "Codes" : "Bytes"} that the robot received` : "Codes that the board says it sent");
    showWakefulness(board);
    byId("amount-warning", HTMLElement).hidden = board.amountWarning === null;
    setText(byId("amount-warning", HTMLElement), board.amountWarning ? `Amounts cannot be sent to the robot. ${board.amountWarning} Use ‘ear config’ for a board on a port, and --set with --robot.` : "");
    if (board.mode === "gone") {
      showLeds(0);
    }
  });
  on("code", ({ code, reason, word, amount }) => {
    const label = withAmount(word ?? reason, amount);
    const hex = `0x${code.toString(16).toUpperCase().padStart(2, "0")}`;
    codes.append(make("li", { class: reason, title: label }, make("code", {}, hex), make("bdi", {}, label)));
    if (codes.children.length > SHOWN_CODES) {
      codes.firstElementChild?.remove();
    }
  });
}
