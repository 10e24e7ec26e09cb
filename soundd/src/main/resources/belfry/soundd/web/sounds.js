// One sound's row, and the dialog that assigns it.

import { find, fromTemplate, setText } from "./dom.js";

const KINDS = ["default", "done", "failed", "attention"];
const SOURCES = new Map([
  ["directory", "your own"],
  ["theme", "the theme's"],
  ["built-in", "built in"],
]);

/**
 * @typedef {{names: string[], machines: string[]}} Suggestions
 * @param {import("./link.js").Sound} sound
 * @param {import("./link.js").Link | undefined} link absent if nothing may be changed
 * @param {() => Suggestions} suggest
 * @returns {import("./lists.js").Row<import("./link.js").Sound>}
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
 * @param {string} sound
 * @param {import("./link.js").Link} link
 * @param {Suggestions} suggestions
 */
function askWhatFor(sound, link, { names, machines }) {
  const dialog = find("#assign", HTMLDialogElement);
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
  form.onsubmit = (event) => {
    event.preventDefault();
    link.send({
      type: "assign",
      sound,
      name: typed("#assign-name"),
      machine: typed("#assign-machine"),
    });
    dialog.close();
  };
  dialog.showModal();
}
