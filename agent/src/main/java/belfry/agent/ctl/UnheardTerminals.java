package belfry.agent.ctl;

import belfry.agent.identify.ProcessTable;
import belfry.common.Findings;
import belfry.common.Programs;
import belfry.common.Text;
import belfry.common.UserPaths;
import belfry.v1.Finding;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Finds this user's running terminals whose bells never reach X, and that have no hook yet. */
final class UnheardTerminals {
  private static final String HOOK = "belfry-ring";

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
          "terminator",
          "konsole");

  private UnheardTerminals() {}

  static List<Finding> find() {
    Map<String, Finding> byName = new TreeMap<>();
    for (int pid : ProcessTable.SYSTEM.all()) {
      String name = ProcessTable.SYSTEM.name(pid);
      remedy(name, pid)
          .filter(
              remedy ->
                  ProcessTable.SYSTEM.variable(pid, "HOME").equals(UserPaths.home().toString())
                      && !String.join(" ", ProcessTable.SYSTEM.arguments(pid)).contains(HOOK))
          .ifPresent(
              remedy ->
                  byName.put(
                      name, Findings.of(name + " is running, and X cannot hear its bell", remedy)));
    }
    return List.copyOf(byName.values());
  }

  private static Optional<String> remedy(String name, int pid) {
    Path config = UserPaths.allConfig();
    return switch (name) {
      case "foot" ->
          append(
              config.resolve("foot/foot.ini"),
              "[bell]",
              "command=belfry-ring --class foot",
              "command-focused=yes");
      case "kitty" ->
          append(
              config.resolve("kitty/kitty.conf"),
              "enable_audio_bell no",
              "command_on_bell belfry-ring --class kitty");
      case "alacritty" -> alacritty(config.resolve("alacritty"));
      default ->
          WITHOUT_HOOK.contains(name) && isOnWayland(pid) ? shellHook(config) : Optional.empty();
    };
  }

  /** Versions before 0.13 read YAML, and later ones TOML. */
  private static Optional<String> alacritty(Path directory) {
    Path yaml = directory.resolve("alacritty.yml");
    Path toml = directory.resolve("alacritty.toml");
    boolean old =
        !Files.exists(toml)
            && (Files.exists(yaml)
                || Programs.output("alacritty", "--version")
                    .matches("(?s)alacritty 0\\.(\\d|1[012])\\..*"));
    String line =
        old
            ? "bell: {command: {program: belfry-ring, args: [--class, Alacritty]}}"
            : "command = { program = \"belfry-ring\", args = [\"--class\", \"Alacritty\"] }";
    Path file = old ? yaml : toml;
    Optional<String> remedy = old ? append(file, line) : append(file, "[bell]", line);
    // Neither format allows a second section of the same name.
    return Pattern.compile("(?m)^\\[?bell\\b").matcher(SettingsFiles.contents(file)).find()
        ? remedy.map(
            unused ->
                "${EDITOR:-vi} "
                    + Text.shellWord(file.toString())
                    + "    # its bell section needs: "
                    + line)
        : remedy;
  }

  private static Optional<String> shellHook(Path config) {
    String shell = Text.lastPart(UserPaths.environment("SHELL", "bash"));
    return switch (shell) {
      case "fish" -> append(config.resolve("fish/config.fish"), "belfry-ring --init fish | source");
      case "zsh" ->
          append(UserPaths.home().resolve(".zshrc"), "eval \"$(belfry-ring --init zsh)\"");
      default -> append(UserPaths.home().resolve(".bashrc"), "eval \"$(belfry-ring --init bash)\"");
    };
  }

  private static boolean isOnWayland(int pid) {
    return !ProcessTable.SYSTEM.variable(pid, "WAYLAND_DISPLAY").isEmpty()
        && !ProcessTable.SYSTEM.variable(pid, "GDK_BACKEND").startsWith("x11");
  }

  /** Nothing if the file has the hook already. */
  private static Optional<String> append(Path file, String... lines) {
    return SettingsFiles.linesInUse(file).stream().anyMatch(line -> line.contains(HOOK))
        ? Optional.empty()
        : Optional.of(SettingsFiles.appendCommand(file, lines) + "    # then start it again");
  }
}
