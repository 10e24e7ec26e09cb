package belfry.bellctl.setup;

import belfry.agent.identify.process.ProcessTable;
import belfry.common.Programs;
import belfry.common.paths.UserPaths;
import java.lang.module.ModuleDescriptor;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The terminals whose bell X does not hear as they come, and the lines that each needs. */
final class TerminalSettings {
  private static final String HOOK = "belfry-ring";

  /** These ring through X where they can, and have no hook of their own. */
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

  static List<Integration> all() {
    return List.of(
        terminal("foot", "foot", TerminalSettings::foot, desk -> false),
        terminal("kitty", "kitty", TerminalSettings::kitty, desk -> false),
        terminal("alacritty", "alacritty", TerminalSettings::alacritty, desk -> false),
        // Its bell is a notification, which since version 24 can run no command.
        terminal(
            "konsole", "konsole", TerminalSettings::konsole, desk -> isAtLeast("konsole", "24")),
        terminal("ghostty", "ghostty", desk -> ghostty(), Desk::isWayland),
        terminal("wezterm", "wezterm-gui", TerminalSettings::wezterm, desk -> false),
        terminal("lxterminal", "lxterminal", desk -> lxterminal(), Desk::isWayland),
        new Integration("vte", VTE, () -> false, desk -> List.of(), Desk::isWayland, ""));
  }

  private static Integration terminal(
      String name, String process, Function<Desk, List<Need>> needs, Predicate<Desk> hasNoHook) {
    return new Integration(
        name,
        Set.of(process),
        () -> Integration.isInstalled(name),
        desk -> hasNoHook.test(desk) ? List.of() : needs.apply(desk),
        hasNoHook,
        "start it again");
  }

  private static List<Need> foot(Desk desk) {
    Path file = config("foot/foot.ini");
    String command = "command=" + desk.ring() + " --class foot";
    List<String> bell = SettingsFiles.section(file, "bell");
    boolean hooked = SettingsFiles.has(file, HOOK);
    if (!hooked && bell.stream().anyMatch(line -> line.matches("command *= *\\S.*"))) {
      return advise(
          file,
          "it has a bell command of its own; make that also run",
          desk.ring() + " --class foot");
    }
    List<String> lines = new ArrayList<>(List.of("[bell]"));
    String purpose = Need.TO_RING;
    if (!hooked) {
      lines.addAll(List.of(command, "command-focused=yes"));
    }
    if (OwnProcesses.has("sway")) {
      if (runsFootServer() && !SettingsFiles.has(file, "urgent *= *(yes|true|on|1)\\b")) {
        lines.add("urgent=yes");
        purpose = "show which of its windows rang";
      }
    } else if (isAtLeast("foot", "1.21")
        && !SettingsFiles.has(file, "system *= *(no|false|off|0)\\b")) {
      lines.add("system=no");
      purpose = "keep the compositor from ringing as well";
    }
    return lines.size() == 1
        ? List.of()
        : List.of(
            new Need(
                hooked ? purpose : Need.TO_RING,
                file,
                new AddedLines(Syntax.FOOT, overDefaults(file, "foot/foot.ini", lines))));
  }

  private static boolean runsFootServer() {
    return OwnProcesses.named("foot")
        .flatMap(pid -> ProcessTable.SYSTEM.arguments(pid).stream())
        .anyMatch(word -> word.matches("(-s|--server).*"));
  }

  private static List<Need> kitty(Desk desk) {
    Path file =
        UserPaths.variable("KITTY_CONFIG_DIRECTORY").orElse(config("kitty")).resolve("kitty.conf");
    return SettingsFiles.has(file, "^command_on_bell\\s+(?!\\s|none$)")
        ? advise(
            file,
            "it has a bell command of its own; make that also run",
            desk.ring() + " --class kitty")
        : append(
            file,
            Syntax.PLAIN,
            "enable_audio_bell no",
            "command_on_bell sh -c \"" + quietly(desk, "kitty") + "\"");
  }

  /** Versions before 0.13 read YAML, and later ones TOML. */
  private static List<Need> alacritty(Desk desk) {
    Path yaml = alacrittyFile("yml");
    Path toml = alacrittyFile("toml");
    boolean old = !Files.exists(toml) && (Files.exists(yaml) || !isAtLeast("alacritty", "0.13"));
    String arguments = "[\"-c\", \"" + quietly(desk, "Alacritty") + "\"]";
    String line =
        old
            ? "bell: {command: {program: sh, args: " + arguments + "}}"
            : "command = { program = \"sh\", args = " + arguments + " }";
    Path file = old ? yaml : toml;
    if (SettingsFiles.has(file, "^\\[?bell\\b")) {
      return advise(file, "it may have only one bell section; that one needs", line);
    }
    return old ? append(file, Syntax.YAML, line) : append(file, Syntax.TOML, "[bell]", line);
  }

  private static Path alacrittyFile(String suffix) {
    Path usual = config("alacritty/alacritty." + suffix);
    return SettingsFiles.firstExisting(
        usual,
        usual,
        config("alacritty." + suffix),
        UserPaths.home().resolve(".alacritty." + suffix));
  }

  private static List<Need> konsole(Desk desk) {
    Path file = config("konsole.notifyrc");
    String execute = "Execute=" + desk.ring() + " --class konsole";
    return SettingsFiles.has(file, "^\\[Event/Bell")
        ? advise(
            file,
            "it has Bell events of its own; each needs |Execute after its Action, and",
            execute)
        : append(
            file,
            Syntax.PLAIN,
            "[Event/BellVisible]",
            "Action=Execute",
            execute,
            "[Event/BellInvisible]",
            "Action=Popup|Execute",
            execute);
  }

  private static List<Need> ghostty() {
    Path file =
        SettingsFiles.firstExisting(config("ghostty/config"), config("ghostty/config.ghostty"));
    return Need.unless(
        "^bell-features.*(?<!no-)(system|audio)",
        Need.TO_RING,
        file,
        new AddedLines(Syntax.PLAIN, "bell-features = system"));
  }

  /** On X it rings X's bell. Its settings are a program, so nothing can be added at their end. */
  private static List<Need> wezterm(Desk desk) {
    Path file =
        SettingsFiles.firstExisting(
            UserPaths.home().resolve(".wezterm.lua"), config("wezterm/wezterm.lua"));
    String line =
        "require('wezterm').on('bell', function() require('wezterm').background_child_process {'"
            + desk.ring()
            + "', '--class', 'wezterm'} end)";
    boolean onWayland =
        desk.isWayland()
            || OwnProcesses.named("wezterm-gui").anyMatch(pid -> Desk.ofProcess(pid).isWayland());
    if (!onWayland || SettingsFiles.has(file, "^[^-]*enable_wayland *= *false")) {
      return List.of();
    }
    return Files.exists(file)
        ? advise(file, "it is a program; its first line must be", line)
        : List.of(new Need(Need.TO_RING, file, new AddedFile(line + "\nreturn {}\n")));
  }

  /** A second section of one name adds to the first, and its keys win. */
  private static List<Need> lxterminal() {
    String name = "lxterminal/lxterminal.conf";
    return Need.unless(
        "^audiblebell *= *true",
        Need.TO_RING,
        config(name),
        new AddedLines(
            Syntax.PLAIN,
            overDefaults(config(name), name, List.of("[general]", "audiblebell=true"))));
  }

  /** A file of the user's hides the system's, so a new one begins with that one's settings. */
  private static List<String> overDefaults(Path file, String name, List<String> lines) {
    String directories = UserPaths.environment("XDG_CONFIG_DIRS", "/etc/xdg") + ":/usr/share";
    List<String> defaults =
        Stream.of(directories.split(":", -1))
            .map(directory -> Path.of(directory, name))
            .filter(Files::exists)
            .findFirst()
            .map(SettingsFiles::linesInUse)
            .orElse(List.of());
    return Files.exists(file) || defaults.stream().allMatch(line -> line.startsWith("["))
        ? lines
        : Stream.concat(defaults.stream(), lines.stream()).toList();
  }

  /**
   * For a shell to run, since the terminal would complain at each bell of a command that has gone.
   */
  private static String quietly(Desk desk, String className) {
    return "exec " + desk.ring() + " --class " + className + " 2>/dev/null";
  }

  private static List<Need> append(Path file, Syntax syntax, String... lines) {
    return Need.unless(HOOK, Need.TO_RING, file, new AddedLines(syntax, lines));
  }

  private static List<Need> advise(Path file, String reason, String line) {
    return Need.unless(HOOK, Need.TO_RING, file, new Advice(reason, line));
  }

  private static Path config(String name) {
    return UserPaths.allConfig().resolve(name);
  }

  /** A program that does not tell its version is taken to be new. */
  private static boolean isAtLeast(String program, String version) {
    // With no display, a Qt program would not even tell that. Konsole would write its settings.
    Matcher told =
        Pattern.compile("\\d+\\.\\d+")
            .matcher(
                Programs.output(
                    "env",
                    "QT_QPA_PLATFORM=offscreen",
                    "XDG_CONFIG_HOME=/dev/null",
                    "XDG_CACHE_HOME=/dev/null",
                    program,
                    "--version"));
    return !told.find()
        || ModuleDescriptor.Version.parse(told.group())
                .compareTo(ModuleDescriptor.Version.parse(version))
            >= 0;
  }
}
