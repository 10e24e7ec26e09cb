// Belfry's extension for GNOME Shell. It tells Belfry's agent which window has the focus, and
// activates a window for it. It never gives out a window's title. bellctl setup gnome installs it.

const BUS_PATH = "/org/belfry/Windows";
const BUS_INTERFACE = `<node><interface name="org.belfry.Windows">
  <method name="Report"/>
  <method name="Activate"><arg type="s" name="key"/></method>
  <method name="MarkUrgent"><arg type="s" name="key"/></method>
  <signal name="Changed"><arg type="s" name="report"/></signal>
</interface></node>`;

/** Sends a report of the windows after each change, from its making until it is stopped. */
// biome-ignore lint/correctness/noUnusedVariables: Setup appends an entry file, which uses it.
class Reporter {
  /** @param {ShellModules} modules */
  constructor(modules) {
    const { Gio, Main } = modules;
    this.modules = modules;
    this.pendingReport = 0;
    this.exported = Gio.DBusExportedObject.wrapJSObject(BUS_INTERFACE, this);
    this.exported.export(Gio.DBus.session, BUS_PATH);

    /** @type {[Emitter, string][]} */
    const changes = [
      [global.display, "notify::focus-window"],
      [global.display, "window-demands-attention"],
      [global.display, "window-marked-urgent"],
      [global.window_manager, "map"],
      [global.window_manager, "destroy"],
      // A window that closes while it is hidden shows only as a change in the stack.
      [global.display, "restacked"],
      [Main.overview, "showing"],
      [Main.overview, "hidden"],
      [Main.sessionMode, "updated"],
    ];
    this.disconnects = changes.map(([emitter, signal]) => {
      const handler = emitter.connect(signal, () => this.Report());
      return () => emitter.disconnect(handler);
    });
    this.Report();
  }

  stop() {
    for (const disconnect of this.disconnects) disconnect();
    if (this.pendingReport) this.modules.GLib.source_remove(this.pendingReport);
    this.send(null);
    this.exported.unexport();
  }

  /** One change raises several signals, so the report waits until they have all come. */
  Report() {
    const { GLib, Main } = this.modules;
    if (this.pendingReport) return;
    this.pendingReport = GLib.idle_add(GLib.PRIORITY_DEFAULT, () => {
      this.pendingReport = 0;
      this.send({
        covered: Main.sessionMode.isLocked || Main.overview.visible,
        windows: this.windows().map((window) => ({
          key: `${window.get_stable_sequence()}`,
          pid: window.get_pid(),
          app: window.get_wm_class() ?? "",
          busPath: window.get_gtk_window_object_path() ?? "",
          focused: window === global.display.focus_window,
          urgent: window.demands_attention || window.urgent,
        })),
      });
      return GLib.SOURCE_REMOVE;
    });
  }

  /** @param {string} key */
  Activate(key) {
    const { Main } = this.modules;
    const window = this.find(key);
    if (window && !Main.sessionMode.isLocked) {
      Main.activateWindow(window, global.display.get_current_time_roundtrip());
    }
  }

  /** @param {string} key */
  MarkUrgent(key) {
    this.find(key)?.set_demands_attention();
  }

  /** The native windows but for menus and dialogs, the oldest first. The agent asks X for X's. */
  windows() {
    const { WindowClientType, WindowType } = this.modules.Meta;
    return global.display
      .list_all_windows()
      .filter((window) => window.get_client_type() === WindowClientType.WAYLAND)
      .filter((window) => window.get_window_type() === WindowType.NORMAL)
      .filter((window) => !window.get_transient_for())
      .sort((one, other) => one.get_stable_sequence() - other.get_stable_sequence());
  }

  /** @param {string} key */
  find(key) {
    return this.windows().find((window) => `${window.get_stable_sequence()}` === key);
  }

  /** @param {WindowReport | null} report null says that no more will come */
  send(report) {
    const text = new this.modules.GLib.Variant("(s)", [JSON.stringify(report)]);
    this.exported.emit_signal("Changed", text);
  }
}
