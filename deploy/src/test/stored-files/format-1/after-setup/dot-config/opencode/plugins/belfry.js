// Tells Belfry when opencode is done, has failed or asks. Only an event's type and the directory leave it.
import { spawn } from "node:child_process";

export const Belfry = async ({ directory }) => {
  const subagents = new Set();
  const stopped = new Set();
  return {
    event: async ({ event: { type, properties: about } }) => {
      if (type === "session.created" && about.info?.parentID) subagents.add(about.info.id);
      if (type === "session.idle" || type === "session.error") {
        // An error or an interrupt is followed by idle, which is no news.
        if (subagents.has(about.sessionID) || stopped.has(about.sessionID)) return;
        stopped.add(about.sessionID);
        if (about.error?.name === "MessageAbortedError") return;
      } else if (type === "session.status") {
        if (about.status?.type !== "busy" || !stopped.delete(about.sessionID)) return;
      } else if (!/^(permission|question)\./.test(type)) return;
      const payload = JSON.stringify({ type, cwd: directory });
      spawn("belfry-ring", ["--hook", "opencode", payload], { stdio: "ignore" }).on(
        "error",
        () => {},
      );
    },
  };
};
