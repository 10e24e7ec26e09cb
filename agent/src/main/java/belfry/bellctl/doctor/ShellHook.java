package belfry.bellctl.doctor;

import static java.nio.charset.StandardCharsets.UTF_8;

import belfry.bellctl.setup.SettingsFiles;
import belfry.bellctl.setup.Shells;
import belfry.common.Programs;
import belfry.common.Text;
import belfry.common.options.Findings;
import belfry.common.paths.UserPaths;
import belfry.v1.Finding;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Our hook in a shell's start-up file. A later line, or any file that one loads, can overwrite it,
 * and no reading of the text would show that. So the shell is started, and the hook itself is
 * asked.
 */
record ShellHook(String shell, Path file) {
  enum State {
    WORKING,
    OVERWRITTEN,
    UNKNOWN
  }

  private static final int ANSWER_MILLIS = 5000;
  private static final int MAX_ANSWER_BYTES = 1 << 20;

  private static final Pattern EVAL = Pattern.compile("eval \"\\$\\([^()]*belfry-ring[^()]*\\)\"");

  /**
   * Keeps what we type out of the user's history. In bash it is not enough to unset HISTFILE, since
   * {@code history -a} then writes to ~/.history.
   */
  private static final String SAVE_NO_HISTORY =
      " unset HISTFILE; [ -z \"${BASH_VERSION-}\" ] || HISTFILE=/dev/null\n";

  /**
   * Some tools overwrite the hook only at the first prompt, so we let three prompts pass before we
   * ask.
   */
  private static final String TYPED = SAVE_NO_HISTORY.repeat(3) + "_belfry_check\nexit 0\n";

  /** The hook of each shell that is installed and whose start-up file has our line. */
  static List<ShellHook> installed() {
    return Stream.of("bash", "zsh")
        .map(shell -> new ShellHook(shell, Shells.startUpFile(shell)))
        .filter(hook -> hook.isInFile() && UserPaths.program(hook.shell).isPresent())
        .toList();
  }

  boolean isInFile() {
    return SettingsFiles.has(file, Shells.INIT);
  }

  /** Runs the shell in a session of its own, where it cannot reach the user's terminal. */
  State check() {
    List<String> command = new ArrayList<>(List.of("setsid", shell, "-i"));
    if (shell.equals("zsh")) {
      // zsh may save a line in its history before it runs it. This option stops that for a line
      // that begins with a space.
      command.addAll(List.of("-o", "histignorespace"));
    }
    ProcessBuilder builder = Programs.builder(command);
    // The start-up file may ring a bell, and the doctor must make no sound.
    builder.environment().put("BELFRY_SOCKET", "/dev/null");
    Descendants leftovers = Descendants.adopt();
    try (leftovers) {
      String said =
          Text.decode(
              Programs.run(builder, TYPED.getBytes(UTF_8), MAX_ANSWER_BYTES, ANSWER_MILLIS));
      return said.contains("belfry hook: overwritten")
          ? State.OVERWRITTEN
          : said.contains("belfry hook: working") ? State.WORKING : State.UNKNOWN;
    } catch (IOException noAnswer) {
      return State.UNKNOWN;
    }
  }

  /**
   * The cure adds the user's own line again at the end of the file. It copies that line because it
   * may name a belfry-ring that is not on the PATH.
   */
  Finding overwritten() {
    List<String> lines = SettingsFiles.linesInUse(file);
    String line =
        lines.stream()
            .map(EVAL::matcher)
            .flatMap(Matcher::results)
            .map(MatchResult::group)
            .findFirst()
            .orElse("eval \"$(belfry-ring --init " + shell + ")\"");
    boolean lastAlready = lines.lastIndexOf(line) == lines.size() - 1;
    return Findings.of(
        "something in " + file + " overwrites the belfry-ring hook, so long commands do not ring",
        lastAlready
            ? "${EDITOR:-vi} "
                + Text.shellWord(file.toString())
                + "    # a command that runs at the prompt removes the hook"
            : SettingsFiles.appendCommand(file, line) + "    # then start a new shell");
  }
}
