// A list of which the daemon sends a few rows at a time, with its search box and its pager.

import { find, fromTemplate, setText } from "./dom.js";
import { Rows } from "./rows.js";

/** The order of these lists is never urgent, so even a resting pointer holds it. */
const REST_MILLIS = 600000;

/** @param {{name: string, id?: string}} item */
const keyOf = ({ id, name }) => id || name;

/** @template {{name: string, id?: string}} T */
export class PagedList {
  #pager = fromTemplate("pager");
  #first = 0;

  /** The user has asked for other rows, so those must come even under the pointer. */
  #isTurning = false;

  #section;
  #rows;
  #asked;

  /**
   * @param {string} id of its section
   * @param {(item: T) => import("./rows.js").Row<T>} makeRow
   * @param {() => void} asked is called when `query` has changed
   */
  constructor(id, makeRow, asked) {
    this.#section = find(`#${id}`, HTMLElement);
    this.#rows = new Rows(find(".rows", HTMLElement, this.#section), keyOf, makeRow, REST_MILLIS);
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
    this.#rows.show(rows);
    if (this.#isTurning) this.#rows.release();
    this.#isTurning = false;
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
    this.#isTurning = true;
    this.#asked();
  }
}
