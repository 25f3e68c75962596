import { byId, make } from "./dom.js";

/** Says "attempt" whenever the user asks for something, which outdates what was said of the last thing. */
export const actions = new EventTarget();

const area = byId("alerts", HTMLElement);

/** @type {Map<string, HTMLElement>} */
const shown = new Map();

/**
 * Shows one message for each topic, until it is replaced or null.
 * @param {"studio" | "board" | "corpus" | "grammar" | "action"} topic
 * @param {string | null} message
 */
export function report(topic, message) {
  if (shown.get(topic)?.firstChild?.textContent === message) {
    return;
  }
  shown.get(topic)?.remove();
  shown.delete(topic);
  if (message === null) {
    return;
  }

  const alert = area.appendChild(make("div", {}, make("p", {}, message)));
  shown.set(topic, alert);
  if (topic === "action") {
    alert.appendChild(make("button", { class: "quiet" }, "Dismiss")).addEventListener("click", () => report(topic, null));
  }
}

/**
 * Does what the user asked for, and shows why if it fails.
 * @param {() => unknown} action
 */
export async function attempt(action) {
  report("action", null);
  actions.dispatchEvent(new Event("attempt"));
  try {
    await action();
  } catch (error) {
    report("action", error instanceof Error ? error.message : String(error));
  }
}
