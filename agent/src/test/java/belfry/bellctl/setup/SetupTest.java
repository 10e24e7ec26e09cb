package belfry.bellctl.setup;

import static belfry.bellctl.BellctlRun.bellctlReading;
import static belfry.bellctl.setup.SetupHome.CLAUDE;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.bellctl.BellctlRun;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What bellctl setup shows, asks and changes. */
class SetupTest {
  private static final String QUESTION = "Go ahead? [Y/n, d for details, c to choose] ";

  @RegisterExtension final SetupHome home = new SetupHome();

  @Test
  void dryRunOnlyShows() throws IOException {
    home.liveIn();
    Map<Path, String> before = home.snapshot();

    assertThat(home.setupAll("--dry-run"))
        .contains("+ set-hook", "dry run")
        .doesNotContain("Left alone");
    assertThat(home.snapshot()).isEqualTo(before);
  }

  @Test
  void changedFileKeepsItsLink() throws IOException {
    home.liveIn();
    home.setup("--yes bash");

    assertThat(home.resolve(".bashrc")).isSymbolicLink();
    assertThat(home.read("dots/bashrc")).contains("--init bash");
  }

  @Test
  void changedFileKeepsItsMode() throws IOException {
    home.liveIn();
    home.setup("--yes claude");

    assertThat(home.snapshot().get(home.resolve(CLAUDE)))
        .startsWith("rw------- ")
        .contains("--hook claude");
  }

  @Test
  void secondRunChangesNothing() throws IOException {
    home.liveIn();
    home.setupAll("--yes");
    Map<Path, String> after = home.snapshot();

    assertThat(home.setupAll("--yes")).startsWith("Nothing to change for belfry, login, bash");
    assertThat(home.snapshot()).isEqualTo(after);
  }

  @Test
  void planHasALineForEachProgramAndOneQuestion() {
    BellctlRun run = bellctlReading("\n", "setup", "zsh", "tmux", "claude", "codex");

    assertThat(run.err()).isEqualTo(QUESTION);
    assertThat(run.out())
        .isEqualTo(
            """
            The plan:
              zsh     ring when a long command ends
              tmux    ring through Belfry; mark each window where a job waits for you
                      make prefix B jump to the job that waits
              claude  ring when it is done, fails or asks
              codex   ring when it is done, fails or asks

            Made 6 changes.

            Left for you to do:
              zsh: start a new shell.
              claude: start it again.
              codex: start it again, and trust the hooks when it asks.
            """);
  }

  @Test
  void detailsAreShownBeforeTheQuestionComesAgain() {
    BellctlRun run = bellctlReading("d\nn\n", "setup", "zsh", "claude");

    assertThat(run.err()).isEqualTo(QUESTION.repeat(2));
    assertThat(run.out())
        .containsSubsequence(
            "zsh: ~/.zshrc", "+ ! command -v", "+ for Stop, StopFailure", "Nothing was changed")
        .doesNotContain("{");
    assertThat(home.resolve(".local")).doesNotExist();
  }

  /** The second is a script's, which gives an answer for each change and knows of no extras. */
  @ParameterizedTest
  @ValueSource(strings = {"c\nn\ny\nn\nn\n", "n\n\n"})
  void eachChangeCanGetItsOwnAnswer(String answers) throws IOException {
    assertThat(bellctlReading(answers, "setup", "zsh", "tmux").status()).isZero();

    assertThat(home.resolve(".zshrc")).doesNotExist();
    assertThat(home.read(".tmux.conf")).contains("belfry-ring").doesNotContain("@belfry", "focus");
  }

  @Test
  void pipedYesDoesNotOverruleALaterNo() {
    bellctlReading("y\nn\n", "setup", "zsh", "kitty");

    assertThat(home.resolve(".zshrc")).exists();
    assertThat(home.resolve(".config")).doesNotExist();
  }

  @Test
  void limitOfTheMachineNamesNoFile() {
    home.hideTheMachinesPrograms();

    assertThat(home.setup("--yes speech"))
        .startsWith("speech: install the package espeak-ng")
        .doesNotContain("Left alone", "~/");
  }

  @ParameterizedTest
  @CsvSource({"'', added", "y, added", "' YES ', added", "n, declined", "No, declined"})
  void answerIsReadInAnyCase(String answer, String result) {
    BellctlRun run = bellctlReading(answer + "\n", "setup", "--json", "kitty");

    assertThat(run.objects().get(0).get("result").getAsString()).isEqualTo(result);
  }

  @Test
  void unclearAnswerIsAskedAgain() {
    BellctlRun run = bellctlReading("what\nn\n", "setup", "kitty");

    assertThat(run.err()).isEqualTo(QUESTION.repeat(2));
    assertThat(home.resolve(".config")).doesNotExist();
  }

  @Test
  void endOfInputIsNoConsent() {
    BellctlRun run = home.trySetup("zsh");

    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).contains("give --yes");
    assertThat(run.out()).contains("zsh  ring when a long command ends");
    assertThat(home.resolve(".zshrc")).doesNotExist();
  }

  @Test
  void unknownProgramGetsTheListOfKnownOnes() {
    BellctlRun run = home.trySetup("emacs");

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("does not know \"emacs\"", "claude");
  }

  @Test
  void programMayBeNamedInAnyCase() {
    assertThat(home.setup("--dry-run Kitty")).startsWith("kitty: ");
  }

  @Test
  void serverIsRefused() {
    BellctlRun run = home.trySetup("--server unix:" + home.resolve("run/none") + " kitty");

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("takes no --server");
  }

  @Test
  void jsonHasOneObjectForEachFile() {
    home.write(".config/kitty/kitty.conf", "command_on_bell say\n");
    List<JsonObject> rows = home.trySetup("--json --dry-run kitty ghostty").objects();

    assertThat(rows)
        .map(row -> row.toString().replace(home.resolve("").toString(), "~"))
        .containsExactly(
            """
            {"program":"kitty","file":"~/.config/kitty/kitty.conf",\
            "lines":["~/bin/belfry-ring --class kitty"],"result":"left",\
            "reason":"it has a bell command of its own; make that also run"}""",
            """
            {"program":"ghostty","file":"~/.config/ghostty/config",\
            "lines":["bell-features = system"],"result":"shown"}""");
  }

  @Test
  void withNoNamesItOffersWhatIsInUse() throws IOException {
    home.hideTheMachinesPrograms();
    home.set("SHELL", "/usr/bin/fish");
    home.install("kitty", "");
    // Installed, but with no start-up file.
    home.install("zsh", "");
    // Not installed, as when it is run through npx.
    home.write(CLAUDE, "{}");

    assertThat(home.trySetup("--json --dry-run").objects())
        .map(row -> row.get("program").getAsString())
        .containsExactly("belfry", "belfry", "login", "fish", "kitty", "claude");
  }

  @Test
  void sshLoginStartsNoAgent() throws IOException {
    home.hideTheMachinesPrograms();
    home.set("SSH_CONNECTION", "192.0.2.1 1 192.0.2.2 22");
    home.install("xbelld", ": >\"$HOME/started\"");

    assertThat(home.setup("--yes")).contains("This is an ssh login");
    assertThat(home.resolve("started")).doesNotExist();
  }

  @Test
  void agentThatDoesNotStartIsQuoted() throws IOException {
    home.hideTheMachinesPrograms();
    home.install("xbelld", "echo \"no luck with $*\"; exit 1");
    BellctlRun run = home.trySetup("--yes");

    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).contains("the agent did not start: no luck with +nofork -nodisplay");
  }

  @Test
  void linesFollowABelfryThatHasMoved() throws IOException {
    setUpThenMoveBelfry();
    home.setup("--yes claude zsh login");

    assertThat(
            List.of(
                home.read(CLAUDE),
                home.read(".zshrc"),
                home.read(".config/autostart/belfry.desktop")))
        .allMatch(text -> text.contains(home.resolve("new") + "/") && !text.contains("/bin/"));
  }

  @Test
  void movedBelfryIsSetUpAgainForProgramsThatAreNotFound() throws IOException {
    setUpThenMoveBelfry();
    home.set("SSH_CONNECTION", "192.0.2.1 1 192.0.2.2 22");
    home.setup("--yes");

    assertThat(home.read(".zshrc")).contains(home.resolve("new/belfry-ring").toString());
  }

  @ParameterizedTest
  @ValueSource(strings = {"--dry-run", "--json"})
  void staleLinesStayUntilTheUserAgrees(String flag) throws IOException {
    setUpThenMoveBelfry();
    bellctlReading("n\n", "setup", flag, "claude", "zsh", "login");

    assertThat(new Receipts().stalePrograms()).containsExactly("claude", "zsh", "login");
  }

  @Test
  void linesFollowThisBelfryThoughTheOldCopyIsStillThereAndOnThePath() throws IOException {
    home.setup("--yes zsh");
    home.write("new/belfry-ring", "");
    System.setProperty("belfry.bin", home.resolve("new").toString());
    try {
      assertThat(home.setup("--yes zsh")).contains("call this Belfry", "start a new shell");
      assertThat(home.setup("--yes zsh")).startsWith("Nothing to change");
    } finally {
      System.clearProperty("belfry.bin");
    }
    assertThat(home.read(".zshrc")).contains("/new/belfry-ring").doesNotContain("/bin/");
  }

  @Test
  void planAfterAMoveShowsWhatWasDeclinedBefore() throws IOException {
    bellctlReading("c\ny\nn\nn\n", "setup", "tmux");
    setUpThenMoveBelfry();

    assertThat(bellctlReading("n\n", "setup", "tmux").out())
        .contains("call this Belfry", "mark each window", "make prefix B");
  }

  @Test
  void namesThatAreNoProgramsAreNotListedAsReady() {
    home.hideTheMachinesPrograms();
    home.setup("--yes login");

    assertThat(bellctlReading("n\n", "setup").out())
        .startsWith("The plan:")
        .contains("start Belfry;");
  }

  private void setUpThenMoveBelfry() throws IOException {
    home.setup("--yes claude zsh login");
    Files.move(home.resolve("bin"), home.resolve("new"));
    home.set("PATH", home.resolve("new").toString());
  }
}
