package belfry.bellctl.doctor;

import belfry.bellctl.setup.Desk;
import belfry.bellctl.setup.Receipts;
import belfry.bellctl.setup.SettingsFiles;
import belfry.bellctl.setup.Shells;
import belfry.common.options.Findings;
import belfry.common.paths.UserPaths;
import belfry.v1.Finding;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Our hook in a shell's start-up file. A later line, or any file that one loads, can overwrite it,
 * and no reading of the text would show that. So it is given a {@link HookTrial}.
 */
record ShellHook(String shell, Path file) {
  private static final Pattern LOADING =
      Pattern.compile(
          "eval \"\\$\\([^()]*belfry-ring[^()]*\\)\"|\\S*belfry-ring --init fish \\| source");

  private static final Pattern RING_BY_PATH =
      Pattern.compile("(?<![^\\s(\"'])/[\\w./+@-]*/belfry-ring(?=[\"']?\\s+--init)");

  private static final String RUNS_OTHER_CODE = "(^|[\\s;&|])(\\.|source|eval|exec)\\s";

  /** The hook of each shell that is installed and whose start-up file has our line. */
  static List<ShellHook> installed() {
    return Stream.of("bash", "zsh", "fish")
        .map(shell -> new ShellHook(shell, Shells.startUpFile(shell)))
        .filter(hook -> hook.isInFile() && UserPaths.program(hook.shell).isPresent())
        .toList();
  }

  boolean isInFile() {
    return SettingsFiles.has(file, Shells.INIT);
  }

  void examine(Diagnosis diagnosis) {
    if (new Receipts().stalePrograms().contains(shell)) {
      // UnheardPrograms has named that fault, and its cure.
      return;
    }
    String name = "the hook in " + file;
    HookTrial.Result result = HookTrial.of(shell);
    switch (result) {
      case WORKS -> diagnosis.pass("shell", name + " works");
      case NO_ANSWER ->
          diagnosis.note(
              "shell", name + " could not be checked, since it gave no answer in a new " + shell);
      default -> diagnosis.fail("shell", otherBelfry().orElseGet(() -> fault(result)));
    }
    if (shell.equals("bash")) {
      Shells.profileWithoutHook().ifPresent(profile -> examineProfile(profile, diagnosis));
    }
  }

  /** The trial's shell reads no profile. One that runs other code may still reach the hook. */
  static void examineProfile(Path profile, Diagnosis diagnosis) {
    String problem =
        "a login bash, as tmux and ssh start, reads "
            + profile
            + ", which names neither the hook nor ~/.bashrc";
    if (SettingsFiles.has(profile, RUNS_OTHER_CODE)) {
      diagnosis.note(
          "shell", problem + "; if its long commands do not ring, run bellctl setup bash");
    } else {
      diagnosis.fail("shell", Findings.of(problem, "bellctl setup --yes bash"));
    }
  }

  /** A line that the user wrote, and that loads the hook of a copy that is gone or not this one. */
  Optional<Finding> otherBelfry() {
    return SettingsFiles.linesInUse(file).stream()
        .flatMap(line -> RING_BY_PATH.matcher(line).results())
        .map(MatchResult::group)
        .filter(ring -> !Desk.callsThisBelfry(ring))
        .findFirst()
        .map(
            ring ->
                because(
                    "it calls " + ring + ", which is not this Belfry's",
                    edit("take that line out, and run bellctl setup " + shell)));
  }

  Finding fault(HookTrial.Result result) {
    return switch (result) {
      case OLD_BASH ->
          because("this bash is older than 4.4", "sudo apt install bash    # or use zsh or fish");
      case READ_ONLY_PROMPT_COMMAND ->
          because("PROMPT_COMMAND is read-only", edit("load the hook before it is made read-only"));
      case NO_CURL -> because("curl is not on that shell's PATH", "sudo apt install curl");
      case NOT_ON_PATH ->
          SettingsFiles.has(file, "/belfry-ring")
              ? overwritten()
              : because(
                  "belfry-ring is not on that shell's PATH", edit("add its directory to PATH"));
      default -> overwritten();
    };
  }

  /**
   * The cure adds the user's own line again at the end of the file. It copies that line because it
   * may name a belfry-ring that is not on the PATH.
   */
  private Finding overwritten() {
    List<String> lines = SettingsFiles.linesInUse(file);
    String line =
        lines.stream()
            .map(LOADING::matcher)
            .flatMap(Matcher::results)
            .map(MatchResult::group)
            .findFirst()
            .orElse(usualLine());
    boolean lastAlready = lines.lastIndexOf(line) == lines.size() - 1;
    return because(
        "something there skips or overwrites the belfry-ring hook",
        lastAlready
            ? edit("the line is not reached, or a command at the prompt removes the hook")
            : SettingsFiles.appendCommand(file, line) + "    # then start a new shell");
  }

  private String usualLine() {
    return shell.equals("fish")
        ? "belfry-ring --init fish | source"
        : "eval \"$(belfry-ring --init " + shell + ")\"";
  }

  private Finding because(String reason, String remedy) {
    return Findings.of("long commands do not ring with " + file + ": " + reason, remedy);
  }

  private String edit(String advice) {
    return Findings.edit(file) + "    # " + advice;
  }
}
