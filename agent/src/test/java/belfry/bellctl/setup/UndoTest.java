package belfry.bellctl.setup;

import static belfry.bellctl.setup.SetupHome.CLAUDE;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.bellctl.BellctlRun;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class UndoTest {
  @RegisterExtension final SetupHome home = new SetupHome();

  private static final String GEMINI = ".gemini/settings.json";
  private static final String COPILOT = ".copilot/hooks/belfry.json";

  @Test
  void homeIsGivenBackAsItWas() throws IOException {
    home.liveIn();
    Map<Path, String> before = home.snapshot();
    home.setupAll("--yes");
    assertThat(home.resolve(".config/opencode/plugins/belfry.js")).exists();

    home.setup("--undo");
    assertThat(home.snapshot()).isEqualTo(before);
  }

  @Test
  void dryRunOnlyShows() throws IOException {
    home.liveIn();
    home.setupAll("--yes");
    Map<Path, String> after = home.snapshot();
    List<Receipt> receipts = new Receipts().newestFirst();

    assertThat(home.setup("--undo --dry-run")).contains("~/.zshrc: would remove");
    assertThat(home.snapshot()).isEqualTo(after);
    assertThat(new Receipts().newestFirst()).isEqualTo(receipts);
  }

  @Test
  void secondUndoFindsNothing() {
    home.setup("--yes kitty");
    home.setup("--undo");

    assertThat(home.setup("--undo")).isEqualTo("There is nothing of setup's to remove.\n");
  }

  @Test
  void namedProgramAloneIsUndone() {
    home.setup("--yes kitty claude");

    assertThat(home.setup("--undo claude"))
        .isEqualTo("claude: ~/.claude/settings.json: removed what setup added\n");
    assertThat(home.resolve(".config/kitty/kitty.conf")).exists();
  }

  @Test
  void linesWrittenSinceAreKept() throws IOException {
    home.write(".zshrc", "setopt autocd\n");
    home.setup("--yes zsh kitty");
    append(".zshrc");
    append(".config/kitty/kitty.conf");
    home.setup("--undo");

    assertThat(home.read(".zshrc")).isEqualTo("setopt autocd\nlater\n");
    assertThat(home.read(".config/kitty/kitty.conf")).isEqualTo("later\n");
  }

  @Test
  void hooksAreFoundInJsonThatHasBeenRewritten() throws IOException {
    home.liveIn();
    home.setup("--yes claude");
    JsonObject rewritten = JsonParser.parseString(home.read(CLAUDE)).getAsJsonObject();
    rewritten.addProperty("later", 1);
    home.write(CLAUDE, rewritten.toString());
    home.setup("--undo");

    assertThat(home.read(CLAUDE))
        .isEqualTo(
            """
            {"model":"é","hooks":{"Stop":[{"hooks":[{"type":"command","command":"say"}]}]},"later":1}""");
  }

  @Test
  void editedFileOfOursIsLeftWhileTheRestGoes() throws IOException {
    home.setup("--yes kitty copilot");
    append(COPILOT);
    BellctlRun run = home.trySetup("--undo");

    assertThat(run.status()).isEqualTo(1);
    assertThat(run.out()).contains("belfry.json: left alone, since you have edited it");
    assertThat(home.read(COPILOT)).endsWith("later\n");
    assertThat(home.resolve(".config")).doesNotExist();
  }

  @Test
  void newFileThatHasBecomeALinkStillHoldsJson() throws IOException {
    home.setup("--yes gemini");
    makeALinkOf(GEMINI);
    home.setup("--undo");

    assertThat(home.read("kept")).isEqualTo("{}\n");
  }

  @Test
  void linkToAnEmptyFileIsEmptyAgain() throws IOException {
    home.write(GEMINI, "");
    makeALinkOf(GEMINI);
    home.setup("--yes gemini");
    home.setup("--undo");

    assertThat(home.read("kept")).isEmpty();
  }

  @Test
  void newFileGoesWithTheLastProgramThatUsesIt() {
    home.setup("--yes belfry notify");
    home.setup("--undo belfry");
    home.setup("--undo notify");

    assertThat(home.resolve(".config")).doesNotExist();
  }

  @Test
  void fileThatWasChangedSeveralTimesIsNamedOnce() {
    home.setup("--yes tmux");

    assertThat(home.setup("--undo")).isEqualTo("tmux: ~/.tmux.conf: removed what setup added\n");
  }

  @Test
  void settingOfGnomesIsNamed() {
    home.setup("--yes gnome");

    assertThat(home.setup("--undo"))
        .contains("gnome: org.gnome.desktop.sound theme-name: set back")
        .doesNotContain("dconf");
  }

  @Test
  void draftOfAKilledRunIsRemovedByTheNext() throws IOException {
    home.liveIn();
    home.setup("--yes bash");
    Path draft = home.write("dots/.belfry-draft-77", "a secret");
    home.setup("--yes kitty");

    assertThat(draft).doesNotExist();
  }

  @Test
  void wholeFileThatHasBecomeALinkIsLeftAlone() throws IOException {
    home.setup("--yes copilot");
    makeALinkOf(COPILOT);

    assertThat(home.trySetup("--undo").out()).contains("it is a link now");
    assertThat(home.read("kept")).contains("--hook copilot");
  }

  @Test
  void secondUndoDeletesANewFileThatTheFirstHadToLeave() throws IOException {
    home.setup("--yes gemini");
    home.setMode(GEMINI, "r--r--r--");
    assertThat(home.trySetup("--undo").status()).isEqualTo(1);

    home.setMode(GEMINI, "rw-r--r--");
    home.setup("--undo");
    assertThat(home.resolve(".gemini")).doesNotExist();
  }

  @Test
  void receiptOfAnUnknownKindIsKept() throws IOException {
    Receipt receipt = new Receipt("kitty", "novel", home.write("rc", "text"), "text");
    new Receipts().add(List.of(receipt));

    assertThat(home.trySetup("--undo").out()).contains("a newer Belfry changed it");
    assertThat(home.read("rc")).isEqualTo("text");
    assertThat(new Receipts().newestFirst()).containsExactly(receipt);
  }

  @Test
  void linesThatWereAddedTwiceHaveOneReceipt() {
    home.write(".zshrc", "setopt autocd\n");
    home.setup("--yes zsh");
    home.write(".zshrc", "setopt autocd\n");
    home.setup("--yes zsh");

    assertThat(new Receipts().newestFirst()).hasSize(1);
  }

  private void append(String file) throws IOException {
    Files.writeString(home.resolve(file), "later\n", StandardOpenOption.APPEND);
  }

  private void makeALinkOf(String file) throws IOException {
    Files.move(home.resolve(file), home.resolve("kept"));
    Files.createSymbolicLink(home.resolve(file), home.resolve("kept"));
  }
}
