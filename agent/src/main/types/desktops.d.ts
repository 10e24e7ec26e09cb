// The parts of GNOME Shell and of KWin that our scripts use, for tsc.

/** What the agent's WindowReport reads. */
interface WindowReport {
  covered: boolean;
  windows: {
    key: string;
    pid: number;
    app: string;
    busPath: string;
    focused: boolean;
    urgent: boolean;
  }[];
}

interface Emitter {
  connect(signal: string, handler: () => void): number;
  disconnect(handler: number): void;
}

interface MetaWindow {
  demands_attention: boolean;
  urgent: boolean;
  get_stable_sequence(): number;
  get_pid(): number;
  get_wm_class(): string | null;
  get_gtk_window_object_path(): string | null;
  get_client_type(): number;
  get_window_type(): number;
  get_transient_for(): MetaWindow | null;
  set_demands_attention(): void;
}

interface ShellModules {
  Gio: {
    DBus: { session: object };
    DBusExportedObject: {
      wrapJSObject(
        xml: string,
        methods: object,
      ): {
        export(bus: object, path: string): void;
        unexport(): void;
        emit_signal(name: string, values: object): void;
      };
    };
  };
  GLib: {
    PRIORITY_DEFAULT: number;
    SOURCE_REMOVE: boolean;
    Variant: new (type: string, values: string[]) => object;
    idle_add(priority: number, task: () => boolean): number;
    source_remove(source: number): void;
  };
  Meta: { WindowClientType: { WAYLAND: number }; WindowType: { NORMAL: number } };
  Main: {
    overview: Emitter & { visible: boolean };
    sessionMode: Emitter & { isLocked: boolean };
    activateWindow(window: MetaWindow, time: number): void;
  };
}

declare const global: {
  display: Emitter & {
    focus_window: MetaWindow | null;
    list_all_windows(): MetaWindow[];
    get_current_time_roundtrip(): number;
  };
  window_manager: Emitter;
};

declare const imports: { gi: Omit<ShellModules, "Main">; ui: { main: ShellModules["Main"] } };

declare module "gi://Gio" {
  const Gio: ShellModules["Gio"];
  export default Gio;
}

declare module "gi://GLib" {
  const GLib: ShellModules["GLib"];
  export default GLib;
}

declare module "gi://Meta" {
  const Meta: ShellModules["Meta"];
  export default Meta;
}

declare module "resource:///org/gnome/shell/ui/main.js" {
  export const overview: ShellModules["Main"]["overview"];
  export const sessionMode: ShellModules["Main"]["sessionMode"];
  export const activateWindow: ShellModules["Main"]["activateWindow"];
}

interface KWinSignal {
  connect(handler: (window: KWinWindow) => void): void;
}

interface KWinWindow {
  internalId: object;
  pid: number;
  resourceClass: string;
  normalWindow: boolean;
  transient: boolean;
  active: boolean;
  demandsAttention: boolean;
  demandsAttentionChanged: KWinSignal;
}

/** It has the members of only one version of KWin. */
declare const workspace: Record<"windowList" | "clientList", () => KWinWindow[]> &
  Record<`${"window" | "client"}${"Added" | "Removed" | "Activated"}`, KWinSignal> &
  Record<"activeWindow" | "activeClient", KWinWindow>;

/** A function among the arguments is called with the answer. */
declare function callDBus(
  service: string,
  path: string,
  type: string,
  method: string,
  ...values: (string | boolean | ((answer: boolean) => void))[]
): void;
