package belfry.bellctl.setup;

import static belfry.bellctl.setup.SetupHome.CLAUDE;
import static belfry.bellctl.setup.SetupHome.X;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CodingAgentHooksTest {
  private static final String COPILOT = ".copilot/hooks/belfry.json";
  private static final String EARLIER =
      "{\"hooks\": {\"Stop\": [{\"bash\": \"belfry-ring --hook copilot\"}]}}";

  @RegisterExtension final SetupHome home = new SetupHome();

  @ParameterizedTest
  @CsvSource({
    "claude, Stop StopFailure PermissionRequest Notification UserPromptSubmit PostToolUse PostToolUseFailure ElicitationResult SubagentStop SessionEnd",
    "codex, Stop PermissionRequest PreToolUse UserPromptSubmit PostToolUse Interrupt SubagentStop SessionEnd",
    "gemini, AfterAgent Notification BeforeAgent AfterTool SessionEnd"
  })
  void eachEventIsHooked(String program, String events) {
    AddedHooks hooks = (AddedHooks) home.needs(program, X).get(0).addition();

    assertThat(hooks.groups().keySet()).containsExactly(events.split(" "));
    assertThat(hooks.command()).isEqualTo("belfry-ring --hook " + program + " 2>/dev/null || true");
  }

  @ParameterizedTest
  @CsvSource({
    "claude, '\"timeout\": 5}'",
    "codex, '\"timeout\": 3}'",
    "gemini, '\"timeout\": 5000, \"name\": \"belfry\"}'",
    "copilot, '\"timeoutSec\": 5}'"
  })
  void timeoutIsInEachProgramsOwnUnit(String program, String ending) {
    assertThat(home.needs(program, X).get(0).addition().lines().get(1)).contains(ending);
  }

  @ParameterizedTest
  @CsvSource({
    "claude, CLAUDE_CONFIG_DIR, settings.json",
    "codex, CODEX_HOME, hooks.json",
    "gemini, GEMINI_CLI_HOME, .gemini/settings.json",
    "copilot, COPILOT_HOME, hooks/belfry.json",
    "opencode, XDG_CONFIG_HOME, opencode/plugins/belfry.js"
  })
  void directoryMayBeMoved(String program, String variable, String file) {
    home.set(variable, home.resolve("moved").toString());

    assertThat(home.needs(program, X).get(0).file()).isEqualTo(home.resolve("moved/" + file));
  }

  @Test
  void geminiAlsoGetsAnExtensionWithTheSameHooks() {
    home.setup("--yes gemini");

    assertThat(home.resolve(".gemini/extensions/belfry/hooks/hooks.json"))
        .hasSameTextualContentAs(home.resolve(".gemini/settings.json"));
    assertThat(home.resolve(".gemini/extensions/belfry/gemini-extension.json")).exists();
  }

  @Test
  void geminiHookThatTheUserWroteGetsNoTwin() {
    home.write(
        ".gemini/settings.json",
        "{\"hooks\": {\"AfterAgent\": [{\"command\": \"belfry-ring --hook gemini\"}]}}");

    assertThat(home.needs("gemini", X)).hasSize(1);
  }

  @Test
  void fileOfAnEarlierReleaseIsReplaced() {
    writeAsAnEarlierRelease();
    home.setup("--yes copilot");

    assertThat(home.resolve(COPILOT)).content().contains("SessionEnd");
    assertThat(home.needs("copilot", X)).isEmpty();
  }

  @Test
  void undoRemovesAFileThatWasReplaced() {
    writeAsAnEarlierRelease();
    home.setup("--yes copilot");
    home.setup("--undo");

    assertThat(home.resolve(COPILOT)).doesNotExist();
  }

  @Test
  void fileThatTheUserHasEditedStays() {
    writeAsAnEarlierRelease();
    home.write(COPILOT, EARLIER + "\n");

    assertThat(home.needs("copilot", X)).isEmpty();
  }

  private void writeAsAnEarlierRelease() {
    Need need = new Need("ring", home.resolve(COPILOT), new AddedFile(EARLIER));
    assertThatNoException()
        .isThrownBy(() -> need.addition().prepare(need).make("copilot", new Receipts()));
  }

  @Test
  void usersOwnCallOfBelfryRingIsPointedOut() {
    home.write(CLAUDE, "{\"hooks\": {\"Stop\": [{\"command\": \"belfry-ring --kind done\"}]}}");

    assertThat(home.setup("--yes claude")).contains("older call of belfry-ring");
  }

  @Test
  void switchThatTurnsEveryHookOffIsPointedOut() {
    home.write(CLAUDE, "{\"disableAllHooks\": true}");

    assertThat(home.setup("--yes claude")).contains("it turns every hook off");
  }

  @Test
  void codexThatIsHookedInItsConfigNeedsNothing() {
    home.write(
        ".codex/config.toml", "[[hooks.Stop.hooks]]\ncommand = \"belfry-ring --hook codex\"\n");

    assertThat(home.needs("codex", X)).isEmpty();
  }

  @Test
  void aiderGetsNoSecondNotificationsKey() {
    home.write(".aider.conf.yml", "notifications: true\n");

    assertThat(home.need("aider").addition().lines())
        .containsExactly("notifications-command: \"belfry-ring --hook aider 2>/dev/null || true\"");
  }
}
