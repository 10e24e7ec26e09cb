package belfry.bellctl.setup;

import static belfry.bellctl.setup.LinesSetting.append;

import belfry.common.Programs;
import belfry.common.Text;
import belfry.common.paths.UserPaths;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The line that loads Belfry's hook into each shell. If Belfry is later removed, the line does
 * nothing and still succeeds.
 */
public final class Shells {
  /** Matches a line that loads the hook, unless the call is in a comment at the line's end. */
  public static final String INIT = "^(?:(?!\\s#).)*belfry-ring[\"']?\\s+--init";

  private static final String REACHES_THE_HOOK = INIT + "|[/ ]\\.bashrc";

  private static final String PURPOSE = "ring when a long command ends";

  private static final String BASH =
      "! command -v belfry-ring >/dev/null || eval \"$(belfry-ring --init bash)\"";
  private static final String ZSH =
      "! command -v belfry-ring >/dev/null || eval \"$(belfry-ring --init zsh)\"";
  private static final String FISH =
      "if command -q belfry-ring; belfry-ring --init fish | source; end";

  private Shells() {}

  static List<Integration> rows() {
    return List.of(
        shell("bash", Setting.allOf(hook("bash", Syntax.BASH, BASH), bashProfile())),
        shell("zsh", hook("zsh", Syntax.ZSH, ZSH)),
        shell("fish", hook("fish", Syntax.FISH, FISH)));
  }

  public static Path startUpFile(String shell) {
    return switch (shell) {
      case "zsh" -> zshDirectory().resolve(".zshrc");
      case "fish" -> UserPaths.allConfig().resolve("fish/config.fish");
      default -> UserPaths.home().resolve(".bashrc");
    };
  }

  static boolean isLoginShell(String shell) {
    return Text.lastPart(UserPaths.environment("SHELL", "bash")).equals(shell);
  }

  private static Integration shell(String name, Setting setting) {
    return Integration.of(name, () -> isInUse(name), setting, "start a new shell");
  }

  /** Being installed is not enough, since many users never run the shells that a machine has. */
  private static boolean isInUse(String shell) {
    return isLoginShell(shell)
        || (Integration.isInstalled(shell) && Files.exists(startUpFile(shell)));
  }

  /** The file is found only when it is wanted, because finding zsh's may start zsh. */
  private static Setting hook(String shell, Syntax syntax, String line) {
    return desk -> append(startUpFile(shell), syntax, line).to(PURPOSE).doneIf(INIT).needs(desk);
  }

  /**
   * A login shell, such as tmux starts, reads the first profile that exists and not ~/.bashrc. So
   * the profile needs the line too, unless it reads ~/.bashrc itself. Other shells also read
   * ~/.profile, so the line there tests for bash.
   */
  private static Setting bashProfile() {
    return append(profile(), Syntax.BASH, "[ -z \"${BASH_VERSION-}\" ] || " + BASH)
        .to(PURPOSE)
        .doneIf(REACHES_THE_HOOK);
  }

  /** The profile that the user's login bash reads, if it names neither the hook nor ~/.bashrc. */
  public static Optional<Path> profileWithoutHook() {
    return Optional.of(profile())
        .filter(file -> isLoginShell("bash") && Files.exists(file))
        .filter(file -> !SettingsFiles.has(file, REACHES_THE_HOOK));
  }

  private static Path profile() {
    Path home = UserPaths.home();
    return SettingsFiles.firstExisting(home.resolve(".bash_profile"), home.resolve(".bash_login"))
        .orElse(home.resolve(".profile"));
  }

  /** A zshenv file may set ZDOTDIR. That file is a script, so we ask zsh for the result. */
  private static Path zshDirectory() {
    boolean setInZshenv =
        Stream.of(UserPaths.home().resolve(".zshenv"), Path.of("/etc/zsh/zshenv"))
            .anyMatch(file -> SettingsFiles.has(file, "ZDOTDIR="));
    if (setInZshenv) {
      // The script may print things of its own, so the answer gets the last line to itself.
      String printed = Programs.output("zsh", "-c", "print -rn -- $'\\n'$ZDOTDIR");
      String directory = printed.substring(printed.lastIndexOf('\n') + 1);
      if (directory.startsWith("/")) {
        return Path.of(directory);
      }
    }
    return UserPaths.variable("ZDOTDIR").orElse(UserPaths.home());
  }
}
