// A list of which the daemon sends a few rows at a time, with its search box and its pager.

import { find, fromTemplate, setText } from "./dom.js";

/**
 * @template T
 * @typedef {{element: HTMLElement, show: (item: T) => void}} Row
 */

/** @param {{name: string, id?: string}} item */
const keyOf = ({ id, name }) => id || name;

/** @template {{name: string, id?: string}} T */
export class PagedList {
  /** @type {Map<string, Row<T>>} */
  #rows = new Map();

  #pager = fromTemplate("pager");
  #first = 0;
  #section;
  #makeRow;
  #asked;

  /**
   * @param {string} id of its section
   * @param {(item: T) => Row<T>} makeRow
   * @param {() => void} asked is called when `query` has changed
   */
  constructor(id, makeRow, asked) {
    this.#section = find(`#${id}`, HTMLElement);
    this.#makeRow = makeRow;
    this.#asked = asked;
    this.#section.append(this.#pager);
    find(".finder", HTMLElement, this.#section).oninput = () => this.#turnTo(0);
  }

  get query() {
    return {
      search: find(".finder input", HTMLInputElement, this.#section).value,
      order: this.#section.querySelector("select")?.value ?? "",
      first: this.#first,
    };
  }

  /** @param {import("./link.js").Excerpt<T>} excerpt */
  show({ total, matching, first, rowsAtOnce, rows }) {
    this.#showRows(rows);
    find(".empty", HTMLElement, this.#section).hidden = total > 0;
    find(".finder", HTMLElement, this.#section).hidden = total < 6 && !this.query.search;
    this.#pager.hidden = rows.length === total;
    setText(
      "span",
      matching ? `${first + 1}–${first + rows.length} of ${matching}` : "Nothing matches",
      this.#pager,
    );
    this.#offer(".previous", first - rowsAtOnce, matching);
    this.#offer(".next", first + rowsAtOnce, matching);
  }

  /**
   * A row stays the same element, and the one in use is never moved, so the keyboard keeps its place.
   * @param {T[]} items
   */
  #showRows(items) {
    const list = find("ul", HTMLElement, this.#section);
    const rows = new Map(
      items.map((item) => [keyOf(item), this.#rows.get(keyOf(item)) ?? this.#makeRow(item)]),
    );
    for (const [name, row] of this.#rows) if (!rows.has(name)) row.element.remove();
    this.#rows = rows;
    for (const item of items) rows.get(keyOf(item))?.show(item);
    const elements = [...rows.values()].map((row) => row.element);
    if (elements.every((element, at) => list.children[at] === element)) return;
    const inUse = elements.findIndex((element) => element.contains(document.activeElement));
    if (inUse < 0) list.append(...elements);
    else {
      elements[inUse].before(...elements.slice(0, inUse));
      elements[inUse].after(...elements.slice(inUse + 1));
    }
  }

  /**
   * A disabled button would lose the focus, so it is only marked as one.
   * @param {string} selector
   * @param {number} first
   * @param {number} matching
   */
  #offer(selector, first, matching) {
    const button = find(selector, HTMLButtonElement, this.#pager);
    const exists = first >= 0 && first < matching;
    button.setAttribute("aria-disabled", String(!exists));
    button.onclick = () => exists && this.#turnTo(first);
  }

  /** @param {number} first */
  #turnTo(first) {
    this.#first = first;
    this.#asked();
  }
}
