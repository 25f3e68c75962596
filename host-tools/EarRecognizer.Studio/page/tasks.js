/** What the robot on the screen does for codes 1 to 6. The example robot drives forward for up, and back for down. */
const TASKS = ["Forward / up", "Back / down", "Left", "Right", "Stop", "Go on"];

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
  return code === stopCode ? "Stop" : (TASKS[code - 1] ?? `Code ${code}`);
}
