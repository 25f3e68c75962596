import { onPress } from "./alerts.js";
import { colour, heightOfSwing, painter } from "./canvas.js";
import { paintCepstra } from "./cepstra.js";
import { make } from "./dom.js";
import { record, stopRecording } from "./recorder.js";
import { ask } from "./server.js";
import { noteCount } from "./take-counts.js";

/**
 * One take: its waveform above its features, and buttons to listen, redo and discard.
 * @param {string} word
 * @param {Take} take
 */
export function takeTile(word, take) {
  const { id } = take;
  const query = new URLSearchParams({ id });
  const [wave, features] = [make("canvas", { role: "img", "aria-label": "Waveform" }), make("canvas", { role: "img", "aria-label": "Features" })];
  const length = make("span");
  const listen = make("button", { class: "quiet", "aria-label": `Listen to ${id}` }, make("i", { class: "play" }), length);
  const redo = make("button", { class: "quiet", "aria-label": `Redo ${id}` }, "Redo");
  const discard = make("button", { class: "quiet", "aria-label": `Discard ${id}`, title: "Move to the folder _discarded" }, "✕");
  const tile = make("li", { class: "take", title: id }, wave, features, make("div", {}, listen, redo, discard));

  onPress(listen, async () => {
    // The microphone would take it for a new take.
    await stopRecording();
    await new Audio(`/api/take.wav?${query}`).play();
  });
  onPress(redo, () => record([{ word, takes: 1 }], id));
  onPress(discard, () => ask("DELETE", `take?${query}`));

  /** @param {string} flaw */
  function flag(flaw) {
    tile.classList.add("flawed");
    tile.append(make("span", { class: "flaw" }, flaw));
  }

  /** @param {TakePicture} picture */
  function show(picture) {
    length.textContent = `${picture.seconds.toFixed(1)} s`;
    painter(wave, (pen, width, height) => paintWave(pen, picture, width, height));
    painter(features, (pen, width, height) => paintCepstra(pen, picture.featuresQ6, picture.start * width, (picture.end - picture.start) * width, height));
    if (picture.flaw) {
      flag(picture.flaw);
    } else if (picture.takeCount > 1) {
      tile.append(make("span", { class: "flaw several" }, `${picture.takeCount} takes`));
    }
    noteCount(take, picture.takeCount);
  }

  ask("GET", `take?${query}`).then((response) => response.json()).then(show, (error) => {
    flag("unreadable");
    tile.title = error.message;
  });
  return tile;
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {TakePicture} picture
 * @param {number} width
 * @param {number} height
 */
function paintWave(pen, { swings, start, end }, width, height) {
  swings.forEach((swing, index) => {
    const place = (index + 0.5) / swings.length;
    const size = Math.max(1, heightOfSwing(swing) * height);
    pen.fillStyle = colour(place >= start && place < end ? "mint" : "faint");
    pen.fillRect((index * width) / swings.length, (height - size) / 2, (0.7 * width) / swings.length, size);
  });
}
