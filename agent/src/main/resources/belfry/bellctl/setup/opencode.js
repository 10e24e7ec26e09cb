// Tells Belfry when opencode works, is done, has failed or asks. Only an event's type, the ids of its
// session, a permission's name and the directory leave it.
import { spawn, spawnSync } from "node:child_process";

export const Belfry = async ({ directory }) => {
  const parents = new Map();
  // For each session in a turn: the event that will tell how it ended, and its error's name.
  const turns = new Map();
  let queue = Promise.resolve();

  const rootOf = (id) => (parents.has(id) ? rootOf(parents.get(id)) : id);

  const tell = (type, { sessionID: id, permission }) => {
    const subagent = parents.has(id) ? id : undefined;
    const event = { type, session_id: rootOf(id), agent_id: subagent, tool_name: permission };
    const words = ["--hook", "opencode", JSON.stringify({ ...event, cwd: directory })];
    const call = (start) => start("belfry-ring", words, { stdio: "ignore" });
    // "opencode run" ends with its turn, and the hook must see it alive.
    if (process.argv[2] === "run") return call(spawnSync);
    // The hook orders events by a clock that counts hundredths of a second.
    queue = queue
      .then(() => new Promise((next) => call(spawn).on("error", next).on("exit", next)))
      .then(() => new Promise((next) => setTimeout(next, 10)))
      .catch(() => {});
  };

  return {
    event: async ({ event: { type, properties: about } }) => {
      const id = about?.sessionID;
      const turn = turns.get(id);
      if (type === "session.created" && about.info?.parentID) {
        parents.set(about.info.id, about.info.parentID);
      } else if (type === "session.status" && about.status?.type === "busy") {
        if (!turn) tell(type, about);
        // A turn that goes on has got over its error. After an overflow, only a compaction shows that.
        if (turn?.error !== "ContextOverflowError") turns.set(id, { end: "session.idle" });
      } else if (type === "session.compacted" && turn) {
        turns.set(id, { end: "session.idle" });
      } else if (type === "session.error" && id) {
        const error = about.error?.name;
        const end = error === "MessageAbortedError" ? "session.aborted" : type;
        if (turn) turns.set(id, { end, error });
        else tell(end, about);
      } else if (type === "session.idle" && turn) {
        turns.delete(id);
        tell(turn.end, about);
      } else if (/^(permission|question)\./.test(type)) {
        // A refusal ends the turn, unless the user has said what to do in its place.
        const isRefusal = about.reply === "reject" || type === "question.rejected";
        if (turn && isRefusal) turn.end = "session.aborted";
        tell(type, about);
      }
    },
  };
};
