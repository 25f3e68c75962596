// One file may hold several takes, or none. Its picture tells, some time after the state has listed the file.

/** @type {Map<string, number>} */
const counts = new Map();

/** Says "change" when a count is known that is not 1. */
export const takeCounts = new EventTarget();

/** @param {Take} take */
export function keyOf({ written, id }) {
  return written + id;
}

/**
 * @param {Take} take
 * @param {number} count
 */
export function noteCount(take, count) {
  if (count !== 1) {
    counts.set(keyOf(take), count);
    takeCounts.dispatchEvent(new Event("change"));
  }
}

/** @param {Word} word */
export function takesOf({ takeCount, takes }) {
  return takes.reduce((total, take) => total + (counts.get(keyOf(take)) ?? 1) - 1, takeCount);
}
