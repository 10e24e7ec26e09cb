package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Rig;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Which command belfry-ring names for a line, and with which outcome. */
class ShellNamesIT extends EndToEnd {
  private static final Path NAMES =
      Path.of("../agent/src/test/resources/belfry/agent/identify/name/names.txt");

  private final HookReports reports = new HookReports(rig);

  @BeforeEach
  void makePrograms() {
    reports.programs("bin/make", "bin/git", "bin/vim", "bin/ssh", "bin/WORD", "WORD", "job.sh");
    reports.programs("bin/bash");
  }

  static Stream<List<String>> sharedCases() {
    return Rig.unchecked(() -> Files.readAllLines(NAMES)).stream()
        .filter(row -> !row.startsWith("#") && !row.isBlank())
        .map(row -> Stream.of(row.split("\\|", -1)).map(String::strip).toList());
  }

  @ParameterizedTest
  @MethodSource("sharedCases")
  void launchersGiveTheNamesThatTheAgentDoes(List<String> row) {
    reports.programs("job.py", "job.js", "job.pl", "bin/python");
    String first = row.get(0).split(" ")[0];
    // The rig itself runs sh and env from this PATH, so they must stay real.
    if (!List.of("sh", "env", "missing").contains(first) && !first.contains("/")) {
      reports.programs("bin/" + first);
    }
    rig.environment.put("BELFRY_IGNORE", "");
    reports.line("bash", row.get(0), "0 0");
    assertThat(reports.bells.next().getCommand()).isEqualTo(row.get(1));
  }

  /** A pilcrow stands for a newline. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '§',
      textBlock =
          """
          bash → clear; cd x && export A=1 && make        → 0 0     → make done 0
          bash → b WORD                                   → 2 2     → make failed 2
          bash → \\make                                   → 0 0     → make done 0
          bash → A="x WORD" B=$(WORD; x) >WORD 2>&1 make  → 0 0     → make done 0
          bash → a=(x WORD) make # x; WORD                → 0 0     → make done 0
          bash → make <<'E'¶WORD¶E                        → 0 0     → make done 0
          bash → make "$(cat <<E¶it's ) WORD¶E¶)"         → 0 0     → make done 0
          bash → make <(WORD) `WORD` ${x:-a; WORD}        → 0 0     → make done 0
          bash → time -p command make                     → 0 0     → make done 0
          bash → a:b WORD                                 → 0 0     → done 0
          bash → command -v WORD                          → 0 0     → done 0
          bash → ~/job.sh                                 → 0 0     → job.sh done 0
          bash → sh "$HOME/job.sh"                        → 0 0     → job.sh done 0
          bash → $tool WORD                               → 0 0     → done 0
          bash → env -u $X WORD                           → 0 0     → env done 0
          bash → (cd sub && ./gone.sh)                    → 1 1     → gone.sh failed 1
          bash → ./gone.sh                                → 127 127 → failed 127
          bash → (cd sub && bash gone.sh)                 → 2 2     → bash failed 2
          bash → bash $script WORD                        → 0 0     → bash done 0
          bash → bash -lc 'make WORD'                     → 2 2     → bash failed 2
          bash → cat job.sh | bash                        → 2 0 2   → bash failed 2
          bash → bash --norc                              → 0 0     → silent
          bash → bash -l                                  → 0 0     → silent
          bash → for x in a WORD; do make $x; done        → 0 0     → make done 0
          bash → case $x in WORD|b) make;; esac           → 0 0     → make done 0
          bash → [[ a && WORD ]] && make                  → 0 0     → make done 0
          bash → [[ a == "]]" || WORD ]] && make          → 0 0     → make done 0
          bash → f() { WORD; }; f                         → 0 0     → done 0
          bash → make -e 'f()'                            → 0 0     → make done 0
          bash → make 'x; WORD                            → 0 0     → done 0
          bash → git & make                               → 0 0     → make done 0
          bash → (make | tee log)                         → 0 0     → make
          bash → (make; echo end)                         → 0 0     → make
          bash → (make && echo ok) | tee log              → 0 2 0   → make
          bash → (make && echo ok) | tee log              → 0 0 0   → make done 0
          bash → (make && echo ok) | tee log && echo end  → 0 0     → make
          bash → (cd x && make) | tee log                 → 0 2 0   → make failed 2
          zsh  → git status && make                       → 2 2     → failed 2
          zsh  → make && make install && echo ok          → 2 2     → make failed 2
          zsh  → mkdir -p x && cd x && make               → 0 0     → make done 0
          zsh  → make || echo oops                        → 0 0     → make
          zsh  → make && false                            → 1 1     → failed 1
          zsh  → make | tee log                           → 0 2 0   → make failed 2
          zsh  → make | grep x                            → 1 0 1   → grep failed 1
          zsh  → yes | make                               → 141 141 0 → make done 0
          zsh  → make | less                              → 0 0 0   → silent
          zsh  → make | less -F                           → 0 2 0   → make failed 2
          zsh  → vim && make                              → 2 2     → make failed 2
          zsh  → ssh far && make                          → 2 2     → failed 2
          zsh  → vim; ls                                  → 0 0     → silent
          zsh  → fg                                       → 2 2     → failed 2
          zsh  → make                                     → 130 130 → silent
          zsh  → make                                     → 148 148 → silent
          zsh  → cd x && belfry-ring -- make | tee log    → 0 0 0   → silent
          zsh  → make && belfry-ring --kind done          → 2 2     → make failed 2
          fish → git status; make                         → 2 2     → make failed 2
          fish → git status; make                         → 0 0     → done 0
          fish → make; and echo ok                        → 2 2     → make failed 2
          fish → not make                                 → 0 2     → make failed 2
          fish → make \\¶  # why¶  WORD                   → 2 2     → failed 2
          fish → for x in WORD; make (WORD); end          → 0 0     → make done 0
          fish → make 'a\\'; WORD; \\'' a&WORD {a; WORD}  → 0 0     → make done 0
          """)
  void textAloneGivesTheOneLikelyCommand(String shell, String line, String statuses, String bell) {
    reports.line(shell, line.replace('¶', '\n'), statuses);
    reports.assertHeard(bell);
  }

  /**
   * Each of bash's steps is its text, the seconds that it took, then $? and PIPESTATUS after it.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      textBlock =
          """
          git:1:0 0, make:20:0 0                             → make done 0
          make:20:0 0, git:1:3 3                             → git failed 3
          make:20:2 2, echo end:0:0 0                        → make failed 2
          make:20:0 0, false:0:1 1                           → failed 1
          make:20:2 2, false:0:1 1                           → make failed 2
          make:8:0 0, git:12:0 0, make:8:0 0                 → make done 0
          make:20:2 2, make clean:1:0 0                      → make failed 2
          make:20:2 2, make:9:0 0                            → make done 0
          git:1:0 0, make:0:0 0, tee log:20:0 2 0, :0:0 0    → make failed 2
          make:0:0 0, grep x:20:1 0 1, echo:0:0 0            → make done 0
          build:20:0 0, git:1:0 0                            → done 0
          vim:60:0 0, make:20:0 0                            → make done 0
          vim:60:0 0, make:2:0 0                             → silent
          make:20:148 148, echo:0:0 0                        → silent
          git:20:0 0, belfry-ring -- make:20:0 0             → silent
          belfry-ring -- make:20:0 0, git:20:0 0             → git done 0
          """)
  void stepsGiveTheCommandThatFailedElseTheLongest(String steps, String bell) {
    reports.send(log(steps));
    reports.assertHeard(bell);
  }

  @Test
  void timeLeavesOutAnIgnoredStep() {
    reports.send(log("vim:60:0 0, git:2:0 0, make:20:0 0"));
    assertThat(reports.bells.next().getSeconds()).isEqualTo(22);
  }

  @Test
  void statusThatSomethingElseMayHaveChangedIsNeverDone() {
    List<String> records = log("make:20:0 0");
    records.add("unsure");
    reports.send(records);
    reports.assertHeard("make");
  }

  @Test
  void subshellsTimeIsNotGivenToTheStepBeforeIt() {
    List<String> records = log("git:20:0 0");
    records.add("line git; (make)");
    reports.send(records);
    reports.assertHeard("done 0");
  }

  private static List<String> log(String steps) {
    List<String> records = new ArrayList<>(List.of("shell bash", "step 0 0 #"));
    long micros = 0;
    String statuses = "0 0";
    for (String step : steps.split(", ")) {
      String[] parts = step.split(":");
      records.add("step " + micros + " " + statuses + " #" + parts[0]);
      micros += Long.parseLong(parts[1]) * 1_000_000;
      statuses = parts[2];
    }
    records.add("step " + micros + " " + statuses + " #");
    return records;
  }
}
