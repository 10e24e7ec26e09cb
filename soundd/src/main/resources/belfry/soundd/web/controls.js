// A volume slider and a mute button, for the master or for one machine.

import { find, setText } from "./dom.js";

/** A slider that was just moved is not put back by a report that was already on its way. */
const HOLD_MILLIS = 1000;

/**
 * A change is sent after this pause, since a held key moves a slider far more often than
 * the daemon should store it.
 */
const SEND_MILLIS = 100;

/** @param {import("./link.js").Level} level */
export function mutedText({ mutedMinutes }) {
  return mutedMinutes > 0 ? `muted for ${mutedMinutes} min` : "muted";
}

/**
 * Returns what shows a new level.
 * @param {HTMLElement} controls
 * @param {string} machine empty for the master
 * @param {import("./link.js").Link} link
 */
export function bindLevel(controls, machine, link) {
  const slider = find("input", HTMLInputElement, controls);
  const mute = find("button", HTMLButtonElement, controls);
  let reported = "";
  let held = false;
  let holdTimer = 0;
  let sendTimer = 0;
  const showVolume = () => {
    if (!held) slider.value = reported;
    setText(".level", slider.value, controls);
  };
  const release = () => {
    clearTimeout(holdTimer);
    holdTimer = setTimeout(() => {
      held = false;
      showVolume();
    }, HOLD_MILLIS);
  };
  slider.oninput = () => {
    held = true;
    clearTimeout(holdTimer);
    showVolume();
  };
  slider.onchange = () => {
    clearTimeout(sendTimer);
    sendTimer = setTimeout(
      () => link.send({ type: "volume", machine, volume: slider.valueAsNumber }),
      SEND_MILLIS,
    );
    release();
  };
  // A drag that ends where it began fires no change event, so the slider is released here too.
  slider.onpointerup = slider.onblur = release;
  mute.onclick = () =>
    link.send({ type: mute.getAttribute("aria-pressed") === "true" ? "unmute" : "mute", machine });
  return (/** @type {import("./link.js").Level} */ level) => {
    reported = String(level.volume);
    mute.setAttribute("aria-pressed", String(level.muted));
    showVolume();
  };
}
