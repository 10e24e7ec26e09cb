// Who is waiting and who is working, the most urgent first.

import { find, fromTemplate, setMark, setText, setTime } from "./dom.js";
import { Rows } from "./rows.js";

/** A pointer that merely rests on the list must not keep a question from the top. */
const REST_MILLIS = 3000;

/** @param {import("./link.js").Job} job */
export const keyOf = ({ machine, id }) => `${machine} ${id}`;

/** @param {import("./link.js").Job} job */
export const isAlert = ({ state }) => state === "attention" || state === "failed";

/**
 * Returns what shows a new list.
 * @param {() => import("./link.js").Link | undefined} link absent if nothing may be changed
 */
export function bindJobs(link) {
  const list = find("#jobs .rows", HTMLElement);
  const rows = new Rows(list, keyOf, (job) => jobRow(job, link()), REST_MILLIS);
  return (/** @type {import("./link.js").Jobs} */ jobs) => {
    rows.show(jobs.rows);
    const more = jobs.total - jobs.rows.length;
    setText("#more-jobs", more > 0 ? `and ${more} more` : "");
    find("#jobs .empty", HTMLElement).hidden = jobs.rows.length > 0;
    find("#brief-jobs", HTMLElement).hidden = !jobs.rows.some((job) => job.brief);
  };
}

/**
 * @param {import("./link.js").Job} job
 * @param {import("./link.js").Link | undefined} link
 * @returns {import("./rows.js").Row<import("./link.js").Job>}
 */
function jobRow({ id, machine }, link) {
  const element = fromTemplate("job");
  const dismiss = find("button", HTMLButtonElement, element);
  dismiss.hidden = !link;
  dismiss.onclick = () => link?.send({ type: "dismiss", machine, id });
  return {
    element,
    show({ state, phrase, where, time }) {
      element.className = state;
      setMark(state, element);
      setText(".name", phrase, element);
      setText(".where", where, element);
      setTime(time, element);
      dismiss.setAttribute("aria-label", `Dismiss ${phrase}`);
    },
  };
}
