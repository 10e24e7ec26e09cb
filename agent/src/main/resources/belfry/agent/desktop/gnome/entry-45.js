// The entry for GNOME Shell 45 and later, where an extension is a module.

import Gio from "gi://Gio";
import GLib from "gi://GLib";
import Meta from "gi://Meta";
import * as Main from "resource:///org/gnome/shell/ui/main.js";

export default class {
  /** @type {Reporter | null} */
  reporter = null;

  enable() {
    this.reporter = new Reporter({ Gio, GLib, Meta, Main });
  }

  disable() {
    this.reporter?.stop();
    this.reporter = null;
  }
}
