// The entry for GNOME Shell 42 to 44, where an extension is a plain script.

// biome-ignore lint/correctness/noUnusedVariables: The Shell calls it.
function init() {
  const { Gio, GLib, Meta } = imports.gi;
  /** @type {Reporter | null} */
  let reporter = null;
  return {
    enable() {
      reporter = new Reporter({ Gio, GLib, Meta, Main: imports.ui.main });
    },
    disable() {
      reporter?.stop();
      reporter = null;
    },
  };
}
