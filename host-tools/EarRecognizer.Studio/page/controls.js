// How buttons and lists come to act.
import { attempt } from "./alerts.js";

/**
 * The lists that are being browsed by keyboard, each with the option that the user has reached.
 * @type {Map<HTMLSelectElement, string>}
 */
const browsed = new Map();

/** @type {WeakMap<HTMLSelectElement, string>} */
const shown = new WeakMap();

/** @type {Promise<void> | null} */
let choiceUnderWay = null;

/**
 * A button that is pressed meanwhile acts only when this has reached the studio.
 * @param {Promise<void>} choice
 */
export function holdPresses(choice) {
  const held = Promise.all([choiceUnderWay, choice]).then(() => {
    choiceUnderWay = choiceUnderWay === held ? null : choiceUnderWay;
  });
  choiceUnderWay = held;
}

/**
 * @param {HTMLElement} button
 * @param {() => unknown} action
 */
export function onPress(button, action) {
  button.addEventListener("click", async () => {
    // The press itself may have settled a choice, by taking the focus from its list.
    if (choiceUnderWay) {
      await choiceUnderWay;
    }
    if (button.ariaDisabled !== "true") {
      attempt(action);
    }
  });
}

/**
 * A browser reports each option that the arrow keys pass as a change. Here a choice by keyboard counts only at Enter
 * or on leaving the list, and Escape takes it back.
 * @param {HTMLSelectElement} select
 * @param {(value: string) => unknown} choose
 */
export function onChoice(select, choose) {
  let isKeyDown = false;

  function settle() {
    browsed.delete(select);
    if (select.value !== shown.get(select)) {
      shown.set(select, select.value);
      holdPresses(attempt(() => choose(select.value)));
    }
  }

  /** @param {KeyboardEvent} event */
  function follow(event) {
    if (event.key === "Enter" && browsed.has(select)) {
      event.preventDefault();
      settle();
    } else if (event.key === "Escape" && browsed.delete(select)) {
      select.value = shown.get(select) ?? "";
    } else if (event.key !== "Enter") {
      isKeyDown = true;
      setTimeout(() => (isKeyDown = false));
    }
  }

  select.addEventListener("keydown", follow);
  select.addEventListener("keypress", follow);
  select.addEventListener("change", () => (isKeyDown ? browsed.set(select, select.value) : settle()));
  select.addEventListener("blur", () => browsed.has(select) && settle());
}

/**
 * Leaves a list alone while the user browses it.
 * @param {HTMLSelectElement} select
 * @param {string} chosen
 */
export function showChoice(select, chosen) {
  shown.set(select, chosen);
  select.value = browsed.get(select) ?? chosen;
}

/**
 * Leaves equal options alone, so that an open list stays open.
 * @param {HTMLSelectElement} select
 * @param {[value: string, text: string][]} options
 * @param {string} chosen
 */
export function offer(select, options, chosen) {
  if (JSON.stringify([...select.options].map(({ value, textContent }) => [value, textContent])) !== JSON.stringify(options)) {
    browsed.delete(select);
    select.replaceChildren(...options.map(([value, text]) => new Option(text, value)));
  }
  showChoice(select, chosen);
}
