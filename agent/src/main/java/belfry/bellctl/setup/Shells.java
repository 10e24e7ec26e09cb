package belfry.bellctl.setup;

import belfry.common.Programs;
import belfry.common.Text;
import belfry.common.paths.UserPaths;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** The hook's line for each shell. Each does nothing, and succeeds, once Belfry is gone. */
public final class Shells {
  /** Matches a line that loads the hook. */
  public static final String INIT = "^(?:(?!\\s#).)*belfry-ring[\"']?\\s+--init";

  private static final String PURPOSE = "ring when a long command ends";

  private Shells() {}

  static List<Integration> all() {
    return List.of(
        shell("bash", Shells::bash), shell("zsh", Shells::zsh), shell("fish", Shells::fish));
  }

  public static Path startUpFile(String shell) {
    return switch (shell) {
      case "zsh" -> zshDirectory().resolve(".zshrc");
      case "fish" -> UserPaths.allConfig().resolve("fish/config.fish");
      default -> UserPaths.home().resolve(".bashrc");
    };
  }

  /** It may be set in a zshenv, which only zsh can read. */
  private static Path zshDirectory() {
    boolean setThere =
        Stream.of(UserPaths.home().resolve(".zshenv"), Path.of("/etc/zsh/zshenv"))
            .anyMatch(file -> SettingsFiles.has(file, "ZDOTDIR="));
    String said = setThere ? Programs.output("zsh", "-c", "print -rn -- $'\\n'$ZDOTDIR") : "";
    String directory = said.substring(said.lastIndexOf('\n') + 1);
    return directory.startsWith("/")
        ? Path.of(directory)
        : UserPaths.variable("ZDOTDIR").orElse(UserPaths.home());
  }

  static boolean isLoginShell(String shell) {
    return Text.lastPart(UserPaths.environment("SHELL", "bash")).equals(shell);
  }

  /** One that is installed and has no file is not in use. */
  private static Integration shell(String name, Function<Desk, List<Need>> needs) {
    return Integration.of(
        name,
        () ->
            isLoginShell(name)
                || (Integration.isInstalled(name) && Files.exists(startUpFile(name))),
        needs,
        "start a new shell");
  }

  /**
   * A login's bash, as in tmux, reads only the first profile, and ~/.bashrc only if that says so.
   */
  private static List<Need> bash(Desk desk) {
    String line = guardedEval(desk, "bash");
    Path home = UserPaths.home();
    Path profile =
        SettingsFiles.firstExisting(
            home.resolve(".profile"), home.resolve(".bash_profile"), home.resolve(".bash_login"));
    List<Need> needs =
        new ArrayList<>(
            Need.unless(INIT, PURPOSE, startUpFile("bash"), new AddedLines(Syntax.BASH, line)));
    needs.addAll(
        Need.unless(
            INIT + "|[/ ]\\.bashrc",
            PURPOSE,
            profile,
            new AddedLines(Syntax.BASH, "[ -z \"${BASH_VERSION-}\" ] || " + line)));
    return needs;
  }

  private static List<Need> zsh(Desk desk) {
    return Need.unless(
        INIT, PURPOSE, startUpFile("zsh"), new AddedLines(Syntax.ZSH, guardedEval(desk, "zsh")));
  }

  private static List<Need> fish(Desk desk) {
    return Need.unless(
        INIT,
        PURPOSE,
        startUpFile("fish"),
        new AddedLines(
            Syntax.FISH,
            "if command -q " + desk.ring() + "; " + desk.ring() + " --init fish | source; end"));
  }

  private static String guardedEval(Desk desk, String shell) {
    return "! command -v "
        + desk.ring()
        + " >/dev/null || eval \"$("
        + desk.ring()
        + " --init "
        + shell
        + ")\"";
  }
}
