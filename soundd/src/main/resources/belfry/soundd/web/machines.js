// One machine's row: whether it is there, its last hour, and its mute and volume.

import { bindLevel, mutedText } from "./controls.js";
import { find, fromTemplate, setText, timeText } from "./dom.js";

const MINUTES = 60;
const PLOT_HEIGHT = 20;

/** The plot's scale is at least this many bells, so that a single bell is a low bar. */
const MIN_SCALE = 5;

/**
 * @param {import("./link.js").Machine} machine
 * @param {import("./link.js").Link | undefined} link absent if nothing may be changed
 * @param {() => number} now on the daemon's clock
 * @returns {import("./rows.js").Row<import("./link.js").Machine>}
 */
export function machineRow({ id, name }, link, now) {
  const element = fromTemplate("machine");
  const controls = find(".controls", HTMLElement, element);
  const showLevel = link && id ? bindLevel(controls, id, name, link) : undefined;

  controls.hidden = !showLevel;
  setText(".name", name, element);
  find("input", HTMLElement, controls).setAttribute("aria-label", `Volume of ${name}`);
  return {
    element,
    show(machine) {
      const bells = Object.values(machine.bellsByMinute).reduce((sum, count) => sum + count, 0);
      const about = [
        machine.connected
          ? "connected"
          : machine.lastSeen
            ? `last seen ${timeText(machine.lastSeen)}`
            : "never seen",
        machine.unpaired ? "not paired" : "",
        machine.muted ? mutedText(machine) : "",
        `${bells} ${bells === 1 ? "bell" : "bells"} this hour`,
      ];
      element.classList.toggle("connected", machine.connected);
      setText(".about", about.filter(Boolean).join(" · "), element);
      find("path", SVGElement, element).setAttribute("d", bars(machine, now()));
      showLevel?.(machine);
    },
  };
}

/**
 * A bar for each minute, the latest on the right. All machines' plots have one scale.
 * @param {import("./link.js").Machine} machine
 * @param {number} unixMillis
 */
function bars({ bellsByMinute, roomsPeak }, unixMillis) {
  const scale = Math.max(MIN_SCALE, roomsPeak);
  const oldest = Math.floor(unixMillis / 60000) - MINUTES + 1;
  return Object.entries(bellsByMinute)
    .map(([minute, count]) => {
      const height = Math.max(1, (PLOT_HEIGHT * count) / scale);
      return `M${Math.min(MINUTES - 1, Number(minute) - oldest)} ${PLOT_HEIGHT}v-${height}h1v${height}z`;
    })
    .join("");
}
