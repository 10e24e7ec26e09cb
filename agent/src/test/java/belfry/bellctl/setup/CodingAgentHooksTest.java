package belfry.bellctl.setup;

import static belfry.bellctl.setup.SetupHome.CLAUDE;
import static belfry.bellctl.setup.SetupHome.X;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CodingAgentHooksTest {
  @RegisterExtension final SetupHome home = new SetupHome();

  @ParameterizedTest
  @CsvSource({
    "claude, Stop StopFailure PermissionRequest Notification UserPromptSubmit PostToolUse PostToolUseFailure ElicitationResult",
    "codex, Stop PermissionRequest PreToolUse UserPromptSubmit PostToolUse Interrupt",
    "gemini, AfterAgent Notification BeforeAgent AfterTool"
  })
  void eachEventIsHooked(String program, String events) {
    AddedHooks hooks = (AddedHooks) home.need(program).addition();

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
    assertThat(home.need(program).addition().lines().get(1)).contains(ending);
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

    assertThat(home.need(program).file()).isEqualTo(home.resolve("moved/" + file));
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
