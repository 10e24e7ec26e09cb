package belfry.bellctl.setup;

import static belfry.bellctl.setup.LinesSetting.append;

import belfry.common.paths.UserPaths;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** The terminals whose bell does not reach the agent by default, and the lines that each needs. */
final class TerminalSettings {
  static final String HAS_OWN_COMMAND = "it has a bell command of its own; make that also run";

  /** Terminals built on VTE ring the bell of X or of the compositor. They cannot run a command. */
  private static final Set<String> VTE =
      Set.of(
          "gnome-terminal-server",
          "kgx",
          "ptyxis",
          "xfce4-terminal",
          "tilix",
          "mate-terminal",
          "terminator");

  private TerminalSettings() {}

  static List<Integration> rows() {
    return List.of(
        terminal("foot", "foot", FootSettings::needs, desk -> false),
        terminal("kitty", "kitty", kitty(), desk -> false),
        terminal("alacritty", "alacritty", TerminalSettings::alacritty, desk -> false),
        terminal("konsole", "konsole", KdeBell::konsoleNeeds, desk -> false),
        terminal("ghostty", "ghostty", ghostty(), TerminalSettings::systemBellIsLost),
        terminal("wezterm", "wezterm-gui", TerminalSettings::wezterm, desk -> false),
        terminal(
            "lxterminal",
            "lxterminal",
            TerminalSettings::lxterminal,
            TerminalSettings::systemBellIsLost),
        new Integration(
            "vte",
            VTE,
            () -> false,
            TerminalSettings::gnomeTerminal,
            TerminalSettings::systemBellIsLost,
            ""));
  }

  /** On Wayland the system's bell is the compositor's, which we hear only once that is set up. */
  private static boolean systemBellIsLost(Desk desk) {
    return desk.isWayland() && !GnomeBell.isHeard() && !KdeBell.isHeard();
  }

  private static Integration terminal(
      String name, String process, Setting setting, Predicate<Desk> hasNoHook) {
    return new Integration(
        name,
        Set.of(process),
        () -> Integration.isInstalled(name),
        desk -> hasNoHook.test(desk) ? List.of() : setting.needs(desk),
        hasNoHook,
        "start it again");
  }

  /**
   * kitty and Alacritty run belfry-ring through a shell that hides errors. Otherwise they would
   * complain at every bell once Belfry was removed.
   */
  private static Setting kitty() {
    Path directory = UserPaths.variable("KITTY_CONFIG_DIRECTORY").orElse(config("kitty"));
    return append(
            directory.resolve("kitty.conf"),
            Syntax.PLAIN,
            "enable_audio_bell no",
            "command_on_bell sh -c \"exec belfry-ring --class kitty 2>/dev/null\"")
        .conflictsWith(
            "^command_on_bell\\s+(?!\\s|none$)", HAS_OWN_COMMAND, "belfry-ring --class kitty");
  }

  /** Each of GNOME Terminal's profiles can turn its bell off. We look at the default one. */
  private static List<Need> gnomeTerminal(Desk desk) {
    if (!OwnProcesses.has("gnome-terminal-server")) {
      return List.of();
    }
    String profile = new GnomeKey("org.gnome.Terminal.ProfilesList", "default").get();
    String path = "/org/gnome/terminal/legacy/profiles:/:" + profile.replace("'", "") + "/";
    GnomeKey bell = new GnomeKey("org.gnome.Terminal.Legacy.Profile:" + path, "audible-bell");
    return bell.get().equals("false")
        ? new ChangedKey(bell, ChangedKey.How.SET, "true").to(Need.TO_RING).needs(desk)
        : List.of();
  }

  private static Setting ghostty() {
    Path file =
        SettingsFiles.firstExisting(config("ghostty/config.ghostty"))
            .orElse(config("ghostty/config"));
    return append(file, Syntax.PLAIN, "bell-features = system")
        .doneIf("^bell-features.*(?<!no-)(system|audio)");
  }

  /** Alacritty reads YAML before version 0.13, and TOML from then on. */
  private static List<Need> alacritty(Desk desk) {
    Optional<Path> toml = alacrittyFile("toml");
    Optional<Path> yaml = alacrittyFile("yml");
    boolean readsToml =
        toml.isPresent() || (yaml.isEmpty() && Versions.isAtLeast("alacritty", "0.13"));
    String arguments = "[\"-c\", \"exec belfry-ring --class Alacritty 2>/dev/null\"]";
    String line;
    LinesSetting setting;
    if (readsToml) {
      line = "command = { program = \"sh\", args = " + arguments + " }";
      setting =
          append(toml.orElse(config("alacritty/alacritty.toml")), Syntax.TOML, "[bell]", line);
    } else {
      line = "bell: {command: {program: sh, args: " + arguments + "}}";
      setting = append(yaml.orElse(config("alacritty/alacritty.yml")), Syntax.YAML, line);
    }
    return setting
        .conflictsWith("^\\[?bell\\b", "it may have only one bell section; that one needs", line)
        .needs(desk);
  }

  private static Optional<Path> alacrittyFile(String suffix) {
    return SettingsFiles.firstExisting(
        config("alacritty/alacritty." + suffix),
        config("alacritty." + suffix),
        UserPaths.home().resolve(".alacritty." + suffix));
  }

  /**
   * On X, WezTerm rings X's bell and needs nothing. Its settings are a Lua program that ends by
   * returning, so we cannot append to a file that exists.
   */
  private static List<Need> wezterm(Desk desk) {
    Path file =
        SettingsFiles.firstExisting(config("wezterm/wezterm.lua"))
            .orElse(UserPaths.home().resolve(".wezterm.lua"));
    boolean onWayland =
        desk.isWayland()
            || OwnProcesses.named("wezterm-gui").anyMatch(pid -> Desk.ofProcess(pid).isWayland());
    if (!onWayland || SettingsFiles.has(file, "^[^-]*enable_wayland *= *false")) {
      return List.of();
    }
    String line =
        "require('wezterm').on('bell', function() require('wezterm').background_child_process"
            + " {'belfry-ring', '--class', 'wezterm'} end)";
    Setting setting =
        Files.exists(file)
            ? Setting.advice(file, Need.TO_RING, "it is a program; its first line must be", line)
            : Setting.wholeFile(file, Need.TO_RING, line + "\nreturn {}\n");
    return setting.unless(file, "belfry-ring").needs(desk);
  }

  /** LXTerminal merges two sections of the same name, and the later keys win. */
  private static List<Need> lxterminal(Desk desk) {
    String name = "lxterminal/lxterminal.conf";
    if (SettingsFiles.has(config(name), "^audiblebell *= *true")) {
      return List.of();
    }
    List<String> lines =
        SettingsFiles.afterSystemDefaults(name, List.of("[general]", "audiblebell=true"));
    return List.of(new Need(Need.TO_RING, config(name), new AddedLines(Syntax.PLAIN, lines)));
  }

  private static Path config(String name) {
    return UserPaths.allConfig().resolve(name);
  }
}
