package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Rig;
import java.nio.file.Files;
import java.nio.file.Path;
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
    reports.programs("bin/bash", "bin/sudo");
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
          bash → please make WORD                         → 2 2     → make failed 2
          bash → \\make                                   → 0 0     → make done 0
          bash → A="x WORD" B=$(WORD; x) >WORD 2>&1 make  → 0 0     → make done 0
          bash → a=(x WORD) make # x; WORD                → 0 0     → make done 0
          bash → make -j"$(nproc)" -l${N:-$(nproc)}       → 0 0     → make done 0
          bash → make <(WORD) `WORD` ${x:-a; WORD}        → 0 0     → make done 0
          bash → make -e 'f()' {a,b} * <<<WORD            → 0 0     → make done 0
          bash → time -p command make                     → 0 0     → make done 0
          bash → . venv/bin/activate && make              → 2 2     → make failed 2
          bash → make && echo ok                          → 2 2     → make failed 2
          bash → make && echo2 ok                         → 2 2     → failed 2
          bash → make && echo-x ok                        → 2 2     → failed 2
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
          bash → make <<'E'¶WORD¶E                        → 0 0     → plain
          bash → make "$(cat <<E¶it's ) WORD¶E¶)"         → 2 2     → failed 2
          bash → for x in a WORD; do make $x; done        → 0 0     → plain
          bash → case $x in WORD|b) make;; esac           → 2 2     → failed 2
          bash → [[ a && WORD ]] && make                  → 0 0     → plain
          bash → f() { WORD; }; f                         → 0 0     → plain
          bash → make 'x; WORD                            → 0 0     → plain
          bash → git & make                               → 0 0     → plain
          bash → (make | tee log)                         → 0 0     → plain
          bash → (make; echo end)                         → 0 0     → plain
          bash → (make && echo ok) | tee log              → 0 2 0   → plain
          bash → out=$(make; git)                         → 0 0     → plain
          bash → out=$(git) && make                       → 2 2     → failed 2
          bash → out=$(make); echo "$out" | cat           → 0 0 0   → plain
          bash → export A="$(make)"; git                  → 0 0     → plain
          bash → cd "$(make)" && git                      → 1 1     → failed 1
          bash → echo "$(make)"                           → 0 0     → plain
          bash → yes | make                               → 0 1 0   → make done 0
          bash → cd x; vim; cd ..                         → 0 0     → silent
          bash → sh -i                                    → 0 0     → silent
          bash → cd x || make                             → 0 0     → plain
          zsh  → git status && make                       → 2 2     → failed 2
          zsh  → git status && make                       → 0 0     → done 0
          zsh  → mkdir -p x && cd x && make               → 0 0     → make done 0
          zsh  → make || echo oops                        → 0 0     → plain
          zsh  → make; echo end                           → 0 0     → plain
          zsh  → make && cd x                             → 1 1     → failed 1
          zsh  → make | tee log                           → 0 2 0   → make failed 2
          zsh  → make | tee log && git                    → 0 0     → plain
          zsh  → make | tee log || make                   → 0 2 0   → plain
          zsh  → make | grep x                            → 1 0 1   → make done 0
          zsh  → make | git am                            → 3 0 3   → git failed 3
          zsh  → make | head                              → 0 141 0 → make
          zsh  → yes | make                               → 141 141 0 → make done 0
          zsh  → echo y | make                            → 2 0 2   → make failed 2
          zsh  → make | less                              → 0 0 0   → silent
          zsh  → make | less -F                           → 0 2 0   → make failed 2
          zsh  → ssh far && make                          → 2 2     → failed 2
          zsh  → cd x && vim; less                        → 0 0     → silent
          zsh  → fg                                       → 2 2     → failed 2
          zsh  → make                                     → 130 130 → silent
          zsh  → make                                     → 148 148 → silent
          zsh  → cd x && belfry-ring -- make | tee log    → 0 0 0   → silent
          zsh  → make; belfry-ring                        → 0 0     → silent
          zsh  → make && belfry-ring --kind done          → 2 2     → failed 2
          fish → fg                                       → 0 0     → plain
          fish → git status; make                         → 0 0     → plain
          fish → cd x; and make -j(WORD); and echo ok     → 2 2     → make failed 2
          fish → make; or echo oops                       → 0 0     → plain
          fish → not make                                 → 0 2     → plain
          fish → set x (git); and make                    → 2 2     → failed 2
          fish → make \\¶  # why¶  WORD                   → 2 2     → failed 2
          fish → for x in WORD; make (WORD); end          → 0 0     → plain
          fish → make 'a\\'; WORD; \\'' {a; WORD}         → 0 0     → make done 0
          """)
  void lineHasANameAndAnOutcomeOnlyWhereTheyAreSure(
      String shell, String line, String statuses, String bell) {
    reports.line(shell, line.replace('¶', '\n'), statuses);
    reports.assertHeard(bell);
  }

  /** The columns are the history's last entry, and the first and last commands that ran. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      textBlock =
          """
          cd x && b    → cd x    → make -s -j8 → 2 2   → make failed 2
          cd x && make → cd x    → git         → 2 2   → failed 2
          make | cat   → make -s → cat         → 0 2 0 → make failed 2
          make | cat   → git     → cat         → 0 2 0 → plain
          make | cat   → ''      → cat         → 0 2 0 → plain
          make         → ''      → make -s     → 0 0   → make done 0
          make         → git     → git         → 0 0   → plain
          make         → git     → make -s     → 0 0   → plain
          make         → make -s → make -s     → 0 2   → plain
          make && (x)  → make -s → make -s     → 3 3   → failed 3
          ''           → git     → git         → 2 2   → failed 2
          """)
  void historyIsBelievedOnlyIfItFitsWhatRan(
      String recent, String first, String last, String statuses, String bell) {
    reports.send("bash 20000 " + statuses, "recent " + recent, "first " + first, "last " + last);
    reports.assertHeard(bell);
  }

  @Test
  void lineRingsWithNoTimeIfTheClockWasSetBack() {
    reports.send("bash -3600000 2 2", "line make");
    assertThat(reports.bells.next())
        .matches(bell -> bell.getKind().equals("failed") && !bell.hasSeconds());
  }
}
