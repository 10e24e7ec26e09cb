package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.Text;
import belfry.rig.Rig;
import belfry.rig.RingRecorder;
import belfry.rig.TmuxServer;
import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * What setup writes really works in the programs that read it. Setup's own logic is tested in the
 * agent module. These tests name the programs, which keeps setup from starting an agent.
 */
class SetupFilesIT extends EndToEnd {
  private static final List<String> PROGRAMS =
      List.of("bash", "zsh", "fish", "claude", "codex", "gemini", "opencode");
  private static final String CLAUDE = ".claude/settings.json";

  @BeforeEach
  void liveIn() {
    rig.write(".bash_profile", "export A=1\n");
    rig.write(".tmux.conf", "set-hook -g alert-bell 'run-shell \"touch theirs\"'\n");
  }

  @Test
  void doctorNoticesThatBelfryHasMoved() {
    rig.run(
        "sh",
        "-c",
        "ln -s \"$0\" old; PATH=$HOME/old:$PATH bellctl setup --yes claude; rm old",
        Rig.DIST + "/bin");
    assertThat(read(CLAUDE)).contains("/old/belfry-ring");
    assertThat(rig.start("bellctl", "doctor").fail(1))
        .contains("Belfry has moved", "run: bellctl setup --yes claude");

    // With another copy first on the PATH, a plain bellctl would cure nothing.
    String beside = "mkdir other; ln -s /bin/true other/bellctl; PATH=$HOME/other:$PATH $0 doctor";
    assertThat(rig.start("sh", "-c", beside, Rig.DIST + "/bin/bellctl").fail(1))
        .contains("/bin/bellctl setup --yes claude");
  }

  @Test
  void doctorNamesTheLineOfADamagedSounddConf() {
    rig.write(".config/belfry/soundd.conf", "\ntypo\n");
    assertThat(rig.start("bellctl", "doctor").fail(1)).contains("soundd.conf:2", "mend line 2");
  }

  @Test
  void installedBellctlHasItsTomlParser() {
    rig.write(".alacritty.toml", "[font\n");
    assertThat(rig.run("bellctl", "setup", "--yes", "alacritty"))
        .contains("does not parse as TOML");
  }

  @Test
  void konsoleIsSetUpWithNoDisplay() {
    assertThat(rig.run("DISPLAY=", "bellctl", "setup", "--dry-run", "konsole"))
        .contains("[Event/BellVisible]");
  }

  @Test
  void pipedAnswersAreForEachChangeInTurn() {
    rig.run("sh", "-c", "printf 'n\\n\\n' | bellctl setup zsh tmux");
    assertThat(rig.home.resolve(".zshrc")).doesNotExist();
    assertThat(read(".tmux.conf")).contains("belfry-ring");
  }

  @Test
  void whatItInstalledIsHarmlessOnceBelfryIsGone() {
    rig.run("sh", "-c", "mkdir bin; ln -s \"$0\"/bin/* bin", Rig.DIST.toString());
    rig.environment.put("PATH", rig.home + "/bin:/usr/bin:/bin");
    installHooks();
    assertThat(rig.run("fish", "-ic", "functions -an")).contains("belfry");
    rig.run("rm", "-r", "bin");
    for (String shell :
        List.of(
            "bash -c '. ./.bashrc && . ./.bash_profile'",
            "zsh -c '. ./.zshrc'",
            "fish -c 'source .config/fish/config.fish'")) {
      assertThat(rig.run("sh", "-ec", shell)).as(shell).isEmpty();
    }
    for (String agent : List.of(CLAUDE, ".codex/hooks.json", ".gemini/settings.json")) {
      assertThat(rig.run("sh", "-c", hookOf(agent, "UserPromptSubmit", "BeforeAgent"))).isEmpty();
    }
    assertThat(runOpencode("{type: 'session.idle', properties: {}}")).isEmpty();
  }

  /** belfry-ring waits only a second for its first answer. */
  @Test
  @Alone
  void installedHooksRing() {
    installHooks();
    RingRecorder bells = RingRecorder.asAgent(rig);
    for (String agent :
        List.of(
            "claude Stop " + CLAUDE,
            "codex Stop .codex/hooks.json",
            "gemini AfterAgent .gemini/settings.json")) {
      String[] words = agent.split(" ");
      rig.write("event", "{\"hook_event_name\":\"" + words[1] + "\"}");
      rig.run("PATH=/usr/bin:/bin", "sh", "-c", "exec <event; " + hookOf(words[2], words[1]));
      assertThat(bells.nextInWords()).isEqualTo(words[0] + " done");
    }
    runOpencode(
        "{type: 'session.created', properties: {info: {id: 's', parentID: 'm'}}}, {type: 'session.idle', properties: {sessionID: 's'}}, {type: 'session.error', properties: {sessionID: 'm'}}, {type: 'session.idle', properties: {sessionID: 'm'}}");
    assertThat(bells.nextInWords()).isEqualTo("opencode failed");
    runOpencode("{type: 'permission.asked', properties: {}}");
    assertThat(bells.nextInWords()).isEqualTo("opencode attention");
  }

  @Test
  void runningTmuxGetsTheHookBesideItsOwn() {
    assertThat(hookedTmux().run("show-options", "-g", "alert-bell"))
        .contains("touch theirs", "belfry-ring");
  }

  @Test
  void undoTakesOnlyOurHookFromARunningTmux() {
    TmuxServer tmux = hookedTmux();
    rig.run("bellctl", "setup", "--undo", "tmux");
    assertThat(tmux.run("show-options", "-g", "alert-bell"))
        .contains("touch theirs")
        .doesNotContain("belfry-ring");
  }

  @Test
  void undoKeepsAKeyThatTheUsersOwnLineBindsInTheSameWords() {
    TmuxServer tmux = hookedTmux();
    rig.run("sh", "-c", "own=$(grep 'bind B' .tmux.conf); echo \"$own\" >>.tmux.conf");
    rig.run("bellctl", "setup", "--undo", "tmux");
    assertThat(tmux.run("list-keys", "-T", "prefix", "B")).contains("bellctl focus");
  }

  @Test
  void runningTmuxGetsTheBadgeAndTheKeyUntilTheUndo() {
    TmuxServer tmux = hookedTmux();
    tmux.run("set-option", "-w", "@belfry", "failed");
    tmux.run("source-file", ".tmux.conf");
    assertThat(tmux.run("display-message", "-p", "#{E:window-status-format}"))
        .containsOnlyOnce("[failed]");
    assertThat(tmux.run("list-keys", "-T", "prefix", "B")).contains("bellctl focus");

    rig.run("bellctl", "setup", "--undo", "tmux");
    assertThat(tmux.run("show-options", "-gw")).doesNotContain("@belfry");
    assertThat(tmux.run("list-keys")).doesNotContain("bellctl");
  }

  @Test
  void pluginsChoicesInARunningTmuxGetNoOffer() {
    writePlugin();
    hookedTmux();
    assertThat(read(".tmux.conf"))
        .contains("belfry-ring")
        .doesNotContain("@belfry", "bellctl focus");
  }

  @Test
  void pluginThatSetupCouldNotSeeKeepsItsChoices() {
    writePlugin();
    rig.run("bellctl", "setup", "--yes", "tmux");
    assertThat(read(".tmux.conf")).contains("@belfry", "bellctl focus");

    TmuxServer tmux = new TmuxServer(rig);
    tmux.run("new-session", "-d", "sleep 600");
    tmux.run("source-file", ".tmux.conf");
    assertThat(tmux.run("show-options", "-gwv", "window-status-format")).isEqualTo("theirs");
    assertThat(tmux.run("list-keys", "-T", "prefix", "B")).contains("clock-mode");
  }

  @Test
  void doctorHasARunningCodingAgentSetUp() {
    desktop();
    rig.xbelld();
    rig.start(script("claude", "echo up; read -r _")).await("up");
    assertThat(cure())
        .contains("claude is running, and is not set up", "bellctl setup --yes claude");
  }

  @Test
  void doctorDoesNotSendTheUserToASetupThatWouldRefuse() {
    rig.write(CLAUDE, "{\"hooks\": [}");
    rig.start(script("claude", "echo up; read -r _")).await("up");
    assertThat(rig.start("bellctl", "doctor").fail(1))
        .contains("settings.json    # setup leaves it alone, since it does not parse as JSON");
  }

  private void installHooks() {
    rig.start(List.of("bellctl", "setup", "--yes"), PROGRAMS.toArray(String[]::new)).succeed();
  }

  private void writePlugin() {
    rig.write("plugin", "tmux set -g window-status-format theirs; tmux bind B clock-mode\n");
    rig.write(".tmux.conf", "run-shell 'sh ~/plugin'\n");
  }

  private TmuxServer hookedTmux() {
    TmuxServer tmux = new TmuxServer(rig);
    tmux.run("new-session", "-d", "sleep 600");
    rig.run("bellctl", "setup", "--yes", "tmux");
    return tmux;
  }

  /** The last command of whichever of those events the file has. */
  private String hookOf(String file, String... events) {
    JsonObject hooks =
        JsonParser.parseString(read(file)).getAsJsonObject().getAsJsonObject("hooks");
    JsonArray groups =
        hooks.getAsJsonArray(Stream.of(events).filter(hooks::has).findFirst().orElseThrow());
    return groups
        .get(groups.size() - 1)
        .getAsJsonObject()
        .getAsJsonArray("hooks")
        .get(0)
        .getAsJsonObject()
        .get("command")
        .getAsString();
  }

  /** Hands the plug-in those events, under Node. */
  private String runOpencode(String events) {
    rig.write(
        "run.mjs",
        read(".config/opencode/plugins/belfry.js")
            + "const plugin = await Belfry({directory: '/'}); for (const event of ["
            + events
            + "]) await plugin.event({event});");
    return rig.run("PATH=" + System.getenv("PATH"), "node", "run.mjs");
  }

  private String read(String file) {
    return Text.read(rig.home.resolve(file));
  }
}
