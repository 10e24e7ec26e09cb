// Belfry's script for KWin 5.27 and 6, which the agent loads. Nobody can call a script, so the agent
// loads one copy to report the windows, and another for each command. It appends the call of run.

/**
 * @typedef {object} Task
 * @property {string} agent the agent's name on the bus
 * @property {string} script the name under which this copy is loaded
 * @property {"Report" | "Activate" | "MarkUrgent"} command
 * @property {string} key the window, if the command is for one
 */

/** What KWin 5 calls a client, KWin 6 calls a window. */
const kwin = workspace.windowList
  ? {
      windows: () => workspace.windowList(),
      added: workspace.windowAdded,
      changes: [workspace.windowActivated, workspace.windowRemoved],
      active: /** @type {const} */ ("activeWindow"),
    }
  : {
      windows: () => workspace.clientList(),
      added: workspace.clientAdded,
      changes: [workspace.clientActivated, workspace.clientRemoved],
      active: /** @type {const} */ ("activeClient"),
    };

/** The native windows but for menus and dialogs, the oldest first. The agent asks X for X's. */
function nativeWindows() {
  // No property says that a window is X's, but its text is the name of its class in KWin.
  return Array.from(kwin.windows()).filter(
    (window) => window.normalWindow && !window.transient && !/X11|Xwayland/.test(`${window}`),
  );
}

/**
 * @param {Task} task
 * @param {string} method
 * @param {string | boolean} value
 */
function tell(task, method, value) {
  callDBus(task.agent, "/org/belfry/Windows", "org.belfry.Windows", method, value);
}

/** @param {Task} task */
function unload(task) {
  callDBus("org.kde.KWin", "/Scripting", "org.kde.kwin.Scripting", "unloadScript", task.script);
}

/** @returns {WindowReport} */
function describe() {
  return {
    covered: false,
    windows: nativeWindows().map((window) => ({
      key: `${window.internalId}`,
      pid: window.pid,
      app: `${window.resourceClass}`,
      busPath: "",
      focused: window.active,
      urgent: window.demandsAttention,
    })),
  };
}

/**
 * An agent that is killed cannot unload its script, so each report first asks whether the agent is
 * still there. That wait also lets the other signals of the same change come.
 *
 * @param {Task} task
 */
function reportEachChange(task) {
  const bus = "org.freedesktop.DBus";
  let isPending = false;
  const report = () => {
    if (isPending) return;
    isPending = true;
    callDBus(bus, "/org/freedesktop/DBus", bus, "NameHasOwner", task.agent, (isThere) => {
      isPending = false;
      if (isThere) tell(task, "Changed", JSON.stringify(describe()));
      else unload(task);
    });
  };
  /** @param {KWinWindow} window */
  const follow = (window) => window.demandsAttentionChanged.connect(report);

  Array.from(kwin.windows()).forEach(follow);
  kwin.added.connect(follow);
  for (const change of [kwin.added, ...kwin.changes]) change.connect(report);
  report();

  // The agent hears the screen saver's own signal from now on, but needs its state to start from.
  const saver = "org.freedesktop.ScreenSaver";
  callDBus("org.kde.screensaver", "/ScreenSaver", saver, "GetActive", (isLocked) =>
    tell(task, "ActiveChanged", isLocked),
  );
}

/** @param {Task} task */
// biome-ignore lint/correctness/noUnusedVariables: The agent appends the call.
function run(task) {
  tell(task, "Started", task.script);
  if (task.command === "Report") {
    reportEachChange(task);
    return;
  }
  const window = nativeWindows().find((each) => `${each.internalId}` === task.key);
  if (window && task.command === "Activate") workspace[kwin.active] = window;
  if (window && task.command === "MarkUrgent") window.demandsAttention = true;
  unload(task);
}
