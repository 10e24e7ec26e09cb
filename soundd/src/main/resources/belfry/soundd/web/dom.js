// Finds and fills elements. Text is never parsed as HTML, so a bell cannot inject markup.

/**
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @param {ParentNode} [within]
 * @returns {T}
 */
export function find(selector, type, within = document) {
  const element = within.querySelector(selector);
  if (!(element instanceof type)) throw new Error(`the page has no ${selector}`);
  return element;
}

/** @param {string} id */
export function fromTemplate(id) {
  const content = document.importNode(find(`#${id}`, HTMLTemplateElement).content, true);
  return find("*", HTMLElement, content);
}

/**
 * Text that has not changed is left alone, or a screen reader would say it again.
 * @param {string} selector
 * @param {string} text
 * @param {ParentNode} [within]
 */
export function setText(selector, text, within = document) {
  const element = find(selector, HTMLElement, within);
  if (element.textContent !== text) element.textContent = text;
}

/**
 * @param {string} state a bell's kind, or a job's state
 * @param {ParentNode} row
 */
export function setMark(state, row) {
  setText(".mark", MARKS.get(state) ?? "·", row);
}

const MARKS = new Map([
  ["done", "✓"],
  ["failed", "✕"],
  ["attention", "!"],
  ["working", "…"],
]);

/**
 * @param {number} unixMillis
 * @param {ParentNode} row
 */
export function setTime(unixMillis, row) {
  find("time", HTMLElement, row).dataset.millis = String(unixMillis);
  setText("time", timeText(unixMillis), row);
}

/** Once midnight has passed, the times that are shown need their dates. */
export function refreshTimes() {
  for (const time of document.querySelectorAll("time")) {
    setTime(Number(time.dataset.millis), /** @type {ParentNode} */ (time.parentNode));
  }
}

/**
 * A time of day, with the date unless that is today.
 * @param {number} unixMillis
 */
export function timeText(unixMillis) {
  const time = new Date(unixMillis);
  return (time.toDateString() === new Date().toDateString() ? TIME : DAY_AND_TIME).format(time);
}

const TIME = new Intl.DateTimeFormat(undefined, { timeStyle: "medium" });
const DAY_AND_TIME = new Intl.DateTimeFormat(undefined, { dateStyle: "short", timeStyle: "short" });
