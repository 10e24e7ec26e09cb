package belfry.agent.ctl;

import belfry.agent.identify.ProcessTable;
import belfry.agent.setup.OwnProcesses;
import belfry.agent.setup.SettingsFiles;
import belfry.common.Findings;
import belfry.common.Programs;
import belfry.common.Text;
import belfry.common.UserPaths;
import belfry.v1.Finding;
import java.lang.module.ModuleDescriptor;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds this user's running terminals whose bells do not reach us as they should. */
final class UnheardTerminals {
  private static final String HOOK = "belfry-ring";
  private static final String RESTART = "    # then start it again";

  /** These ring through X where they can, and have no hook of their own. */
  private static final Set<String> WITHOUT_HOOK =
      Set.of(
          "gnome-terminal-server",
          "kgx",
          "ptyxis",
          "xfce4-terminal",
          "tilix",
          "lxterminal",
          "mate-terminal",
          "terminator");

  private final Path config = UserPaths.allConfig();
  private final Set<Finding> findings = new LinkedHashSet<>();

  /** Those whose BEL we cannot hear, however they are set up. */
  private final Set<String> withoutBel = new TreeSet<>();

  private UnheardTerminals() {}

  static void examine(Diagnosis diagnosis) {
    UnheardTerminals terminals = new UnheardTerminals();
    for (int pid : OwnProcesses.all()) {
      if (!String.join(" ", ProcessTable.SYSTEM.arguments(pid)).contains(HOOK)) {
        terminals.examine(ProcessTable.SYSTEM.name(pid), pid);
      }
    }
    diagnosis.conclude(
        "terminals",
        List.copyOf(terminals.findings),
        terminals.withoutBel.isEmpty()
            ? "no running terminal is known to keep its bell from us"
            : "in "
                + String.join(" and ", terminals.withoutBel)
                + " we hear the shell's hook, but can hear no BEL");
  }

  private void examine(String name, int pid) {
    switch (name) {
      case "foot" -> foot(pid);
      case "kitty" ->
          needHook(
              name,
              config.resolve("kitty/kitty.conf"),
              "enable_audio_bell no",
              "command_on_bell belfry-ring --class kitty");
      case "alacritty" -> alacritty(config.resolve("alacritty"));
      case "konsole" -> konsole();
      case "ghostty" -> ghostty(pid);
      case "wezterm-gui" -> wezterm(pid);
      default -> {
        if (WITHOUT_HOOK.contains(name) && isOnWayland(pid)) {
          needShellHook(name);
        }
      }
    }
  }

  private void foot(int pid) {
    Path file = config.resolve("foot/foot.ini");
    boolean sway = OwnProcesses.has("sway");
    boolean ringsCompositor =
        !sway && isAtLeast("foot", "1.21") && !has(file, "system *= *(no|false|off|0)\\b");
    boolean hidesWindow =
        sway
            && ProcessTable.SYSTEM.arguments(pid).stream()
                .anyMatch(word -> word.matches("(-s|--server).*"))
            && !has(file, "urgent *= *(yes|true|on|1)\\b");
    List<String> lines = new ArrayList<>(List.of("[bell]"));
    if (!has(file, HOOK)) {
      lines.addAll(List.of("command=belfry-ring --class foot", "command-focused=yes"));
    }
    if (ringsCompositor || hidesWindow) {
      lines.add(ringsCompositor ? "system=no" : "urgent=yes");
    }
    if (lines.size() > 1) {
      report(
          !has(file, HOOK)
              ? unheard("foot")
              : ringsCompositor
                  ? "foot rings the compositor's bell as well as ours"
                  : "foot's server does not show which of its windows rang",
          SettingsFiles.appendCommand(file, lines.toArray(String[]::new)) + RESTART);
    }
  }

  /** Versions before 0.13 read YAML, and later ones TOML. */
  private void alacritty(Path directory) {
    Path yaml = directory.resolve("alacritty.yml");
    Path toml = directory.resolve("alacritty.toml");
    boolean old = !Files.exists(toml) && (Files.exists(yaml) || !isAtLeast("alacritty", "0.13"));
    String line =
        old
            ? "bell: {command: {program: belfry-ring, args: [--class, Alacritty]}}"
            : "command = { program = \"belfry-ring\", args = [\"--class\", \"Alacritty\"] }";
    Path file = old ? yaml : toml;
    // Neither format allows a second section of the same name.
    if (has(file, "^\\[?bell\\b")) {
      needEdit("alacritty", file, "its bell section needs: " + line);
    } else if (old) {
      needHook("alacritty", file, line);
    } else {
      needHook("alacritty", file, "[bell]", line);
    }
  }

  /** Its bell is a notification, which since version 24 can run no command. */
  private void konsole() {
    Path file = config.resolve("konsole.notifyrc");
    String execute = "Execute=belfry-ring --class konsole";
    if (isAtLeast("konsole", "24")) {
      needShellHook("konsole");
    } else if (has(file, "^\\[Event/Bell")) {
      needEdit("konsole", file, "each Bell event needs |Execute after its Action, and: " + execute);
    } else {
      needHook(
          "konsole",
          file,
          "[Event/BellVisible]",
          "Action=Execute",
          execute,
          "[Event/BellInvisible]",
          "Action=Popup|Execute",
          execute);
    }
  }

  private void ghostty(int pid) {
    Path newer = config.resolve("ghostty/config.ghostty");
    Path file = Files.exists(newer) ? newer : config.resolve("ghostty/config");
    if (isOnWayland(pid)) {
      needShellHook("ghostty");
    } else if (!has(file, "^bell-features.*(?<!no-)(system|audio)")) {
      report(
          unheard("ghostty"),
          SettingsFiles.appendCommand(file, "bell-features = system") + RESTART);
    }
  }

  /** On X it rings X's bell. Its settings are a program, so nothing can be added at their end. */
  private void wezterm(int pid) {
    Path usual = config.resolve("wezterm/wezterm.lua");
    Path file = Files.exists(usual) ? usual : UserPaths.home().resolve(".wezterm.lua");
    String line =
        "require('wezterm').on('bell', function() require('wezterm').background_child_process {'belfry-ring', '--class', 'wezterm'} end)";
    if (!isOnWayland(pid) || has(file, "^[^-]*enable_wayland *= *false")) {
      return;
    }
    if (Files.exists(file)) {
      needEdit("wezterm", file, "its first line must be: " + line);
    } else {
      needHook("wezterm", file, line, "return {}");
    }
  }

  private void needShellHook(String terminal) {
    withoutBel.add(terminal);
    Path home = UserPaths.home();
    switch (Text.lastPart(UserPaths.environment("SHELL", "bash"))) {
      case "fish" ->
          needHook(
              terminal, config.resolve("fish/config.fish"), "belfry-ring --init fish | source");
      case "zsh" ->
          needHook(terminal, home.resolve(".zshrc"), "eval \"$(belfry-ring --init zsh)\"");
      default -> needHook(terminal, home.resolve(".bashrc"), "eval \"$(belfry-ring --init bash)\"");
    }
  }

  private void needHook(String terminal, Path file, String... lines) {
    if (!has(file, HOOK)) {
      report(unheard(terminal), SettingsFiles.appendCommand(file, lines) + RESTART);
    }
  }

  private void needEdit(String terminal, Path file, String advice) {
    if (!has(file, HOOK)) {
      report(unheard(terminal), Findings.edit(file) + "    # " + advice);
    }
  }

  private void report(String problem, String remedy) {
    findings.add(Findings.of(problem, remedy));
  }

  private static String unheard(String terminal) {
    return terminal + " is running, and X cannot hear its bell";
  }

  private static boolean isOnWayland(int pid) {
    return !ProcessTable.SYSTEM.variable(pid, "WAYLAND_DISPLAY").isEmpty()
        && !ProcessTable.SYSTEM.variable(pid, "GDK_BACKEND").startsWith("x11");
  }

  /** Whether a line that is in use matches the pattern. */
  private static boolean has(Path file, String pattern) {
    return SettingsFiles.linesInUse(file).stream()
        .anyMatch(Pattern.compile("(?i)" + pattern).asPredicate());
  }

  /** A program that does not tell its version is taken to be new. */
  private static boolean isAtLeast(String program, String version) {
    Matcher told = Pattern.compile("\\d+\\.\\d+").matcher(Programs.output(program, "--version"));
    return !told.find()
        || ModuleDescriptor.Version.parse(told.group())
                .compareTo(ModuleDescriptor.Version.parse(version))
            >= 0;
  }
}
