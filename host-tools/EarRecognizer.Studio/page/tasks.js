/** What the robot on the screen does for codes 1 to 6. The example robot drives forward for up, and back for down. */
const TASKS = ["Forward / up", "Back / down", "Left", "Right", "Stop", "Go on"];

/** The code of the wake word, of whatever is said while the board waits for it, and of a phrase that only changes the mode. The robot gets nothing. */
export const WAKE_CODE = 0;

/** In place of a word: the folder of the takes that are no command. */
export const NO_COMMAND = "_other";

/**
 * @param {string} word
 * @param {number | null} amount
 */
export function withAmount(word, amount) {
  return amount === null ? word : `${word} ${amount}`;
}

/**
 * @param {number} code
 * @param {number} stopCode
 */
export function hasTask(code, stopCode) {
  return code === stopCode || code <= TASKS.length;
}

/**
 * @param {number} code
 * @param {number} stopCode
 */
export function taskOf(code, stopCode) {
  return code === WAKE_CODE ? "Wakes the board" : code === stopCode ? "Stop" : (TASKS[code - 1] ?? `Code ${code}`);
}
