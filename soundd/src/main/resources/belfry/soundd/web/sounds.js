// The row of a sound and of an assignment, and the dialog that assigns a sound.

import { find, fromTemplate, setText } from "./dom.js";

const KINDS = ["default", "done", "failed", "attention"];
const SOURCES = new Map([
  ["directory", "your own"],
  ["theme", "the theme's"],
  ["built-in", "built in"],
]);

const dialog = find("#assign", HTMLDialogElement);

/**
 * @typedef {{names: string[], machines: string[]}} Suggestions
 * @param {import("./link.js").Sound} sound
 * @param {import("./link.js").Link | undefined} link absent if nothing may be changed
 * @param {() => Suggestions} suggest
 * @returns {import("./rows.js").Row<import("./link.js").Sound>}
 */
export function soundRow({ name }, link, suggest) {
  const element = fromTemplate("sound");
  const play = find(".try", HTMLButtonElement, element);
  const assign = find(".assign", HTMLButtonElement, element);
  find(".controls", HTMLElement, element).hidden = !link;
  setText(".name", name, element);
  play.setAttribute("aria-label", `Try ${name}`);
  assign.setAttribute("aria-label", `Assign ${name}`);
  if (link) {
    play.onclick = () => link.send({ type: "try", machine: "", sound: name });
    assign.onclick = () => askWhatFor(name, link, suggest());
  }
  return {
    element,
    show: ({ source, usedBy }) =>
      setText(
        ".about",
        (SOURCES.get(source) ?? source) + (usedBy ? ` · plays for ${usedBy}` : ""),
        element,
      ),
  };
}

/**
 * @param {import("./link.js").Assigned} assigned
 * @param {import("./link.js").Link | undefined} link absent if nothing may be changed
 * @returns {import("./rows.js").Row<import("./link.js").Assigned>}
 */
export function assignmentRow({ name, machine }, link) {
  const element = fromTemplate("assignment");
  const unassign = find("button", HTMLButtonElement, element);
  unassign.hidden = !link;
  unassign.setAttribute("aria-label", `Unassign ${name}${machine ? ` on ${machine}` : ""}`);
  unassign.onclick = () => link?.send({ type: "unassign", name, machine });
  setText(".about", `on ${machine || "every machine"}`, element);
  return { element, show: ({ sound }) => setText(".name", `${name} plays ${sound}`, element) };
}

/**
 * The dialog stays until the daemon has answered, so that a refusal loses nothing that was typed.
 * Returns whether the dialog now shows the notice.
 * @param {import("./link.js").Notice} notice
 */
export function answerDialog({ command, text, failed }) {
  if (command !== "assign" || !dialog.open) return false;
  if (failed) setText("#assign-error", text);
  else dialog.close();
  return failed;
}

/**
 * @param {string} sound
 * @param {import("./link.js").Link} link
 * @param {Suggestions} suggestions
 */
function askWhatFor(sound, link, { names, machines }) {
  const form = find("form", HTMLFormElement, dialog);
  const typed = (/** @type {string} */ id) => find(id, HTMLInputElement).value.trim();
  setText("h2", `Assign ${sound}`, dialog);
  find("#names", HTMLElement).replaceChildren(
    ...[...new Set([...names, ...KINDS])].map((name) => new Option(name)),
  );
  find("#machine-names", HTMLElement).replaceChildren(...machines.map((name) => new Option(name)));
  find("#assign-where", HTMLElement).hidden = machines.length === 0;
  find("#assign-cancel", HTMLElement).onclick = () => dialog.close();
  form.reset();
  setText("#assign-error", "");
  form.onsubmit = (event) => {
    event.preventDefault();
    link.send({
      type: "assign",
      sound,
      name: typed("#assign-name"),
      machine: typed("#assign-machine"),
    });
  };
  dialog.showModal();
}
