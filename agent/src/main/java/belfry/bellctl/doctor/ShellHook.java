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

  /** With no HISTFILE, bash's {@code history -a} would write to ~/.history. */
  private static final String SAVE_NO_HISTORY =
      " unset HISTFILE; [ -z \"${BASH_VERSION-}\" ] || HISTFILE=/dev/null\n";

  /** Some tools take over only at the first prompt, so a few pass before the question. */
  private static final String TYPED = SAVE_NO_HISTORY.repeat(3) + "_belfry_check\nexit 0\n";

  /** Those of the shells that are installed, and whose file has our line. */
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
      // It may save a line before it runs it, unless the line begins with a space.
      command.addAll(List.of("-o", "histignorespace"));
    }
    ProcessBuilder builder = Programs.builder(command);
    // The doctor makes no sound, whatever the file runs.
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

  /** The cure repeats the user's own words, which may name a copy that is not on the PATH. */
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
