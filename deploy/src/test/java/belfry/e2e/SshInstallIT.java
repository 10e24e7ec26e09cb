package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.FarMachine;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** belfry-ring --ssh-install and --ssh-uninstall, against a real sshd. */
@Tag("slow")
class SshInstallIT extends EndToEnd {
  private static final String COPY = "~/.local/bin/belfry-ring";
  private static final String CLAUDE_SETTINGS =
      "mkdir .claude; printf '{\\n  \"model\": \"x\"\\n}' >.claude/settings.json; ";
  private static final String LIVED_IN =
      CLAUDE_SETTINGS
          + "chmod 600 .claude/*; printf 'alias a=b' >rc; ln -s rc .bashrc; touch .zshrc .profile;"
          + " mkdir -p .codex .gemini .copilot .config/opencode .aider .local/bin";

  private FarMachine far;

  @Test
  void installKeepsALinkedFile() {
    far = new FarMachine(rig);
    far.run("printf 'alias a=b' >kept; ln -s kept .bashrc");
    rig.run("belfry-ring", "--ssh-install", "far");
    assertThat(far.run("test -h .bashrc && cat kept"))
        .startsWith("alias a=b\n")
        .containsOnlyOnce("--init");
  }

  @Test
  void secondInstallChangesNothing() {
    far = new FarMachine(rig);
    far.run("touch .bashrc; echo '. ~/.bashrc' >.profile");
    rig.run("belfry-ring", "--ssh-install", "far");
    assertThat(rig.run("belfry-ring", "--ssh-install", "far")).contains("has the hook already");
    assertThat(far.run("cat .bashrc .profile")).containsOnlyOnce("--init");
    assertThat(far.run("cat " + COPY))
        .isEqualTo(rig.run("sh", "-c", "cat \"$(command -v belfry-ring)\""));
  }

  @Test
  void installPrintsTheLineForAFileThatItCannotWrite() {
    far = new FarMachine(rig);
    far.run("touch .bashrc; chmod 444 .bashrc");
    assertThat(rig.start("belfry-ring", "--ssh-install", "far").fail(1))
        .contains("cannot write /home/ann/.bashrc", "--init bash");
  }

  @Test
  void installHooksEachShellByItsFullPath() {
    far = new FarMachine(rig);
    far.run("echo 'eval \"$(belfry-ring --init zsh)\"' >.zshrc");
    rig.run("belfry-ring", "--ssh-install", "far");
    assertThat(far.run("cat .zshrc")).contains(".local/bin/belfry-ring --init zsh");
  }

  @ParameterizedTest
  @ValueSource(strings = {"-n far", "far other"})
  void installRefusesArgumentsThatWouldInstallNothing(String arguments) {
    far = new FarMachine(rig);
    assertThat(rig.start("sh", "-c", "belfry-ring --ssh-install " + arguments).fail(2))
        .contains("--ssh-install");
  }

  @Test
  void installGivesALoginShellTheHookThoughItReadsTheSystemsBashrc() {
    far = new FarMachine(rig);
    far.run("echo '. /etc/bash.bashrc' >.profile");
    rig.run("belfry-ring", "--ssh-install", "far");
    assertThat(far.run("cat .profile")).contains("--init bash");
  }

  @Test
  void farCodingAgentRingsThroughTheHookThatItWasGiven() {
    quietAgent();
    far = new FarMachine(rig);
    far.run(CLAUDE_SETTINGS);
    rig.run("belfry-ring", "--ssh-install", "far");
    JsonObject settings = farJson(".claude/settings.json");
    assertThat(settings.get("model").getAsString()).isEqualTo("x");
    JsonObject group =
        settings.getAsJsonObject("hooks").getAsJsonArray("StopFailure").get(0).getAsJsonObject();
    String hook =
        group.getAsJsonArray("hooks").get(0).getAsJsonObject().get("command").getAsString();
    String event = "echo '{\"hook_event_name\": \"StopFailure\"}' | ";
    rig.start("belfry-ring", "--ssh", "far", event + hook + "; sleep 600");
    assertThat(fields(entry(1), "command", "kind", "host"))
        .containsExactly("claude", "failed", "far");
  }

  @Test
  void onlyTheCodingAgentsThatAreThereGetAFile() {
    far = new FarMachine(rig);
    far.run("mkdir -p .codex .config/opencode");
    rig.run("belfry-ring", "--ssh-install", "far");
    assertThat(farJson(".codex/hooks.json").getAsJsonObject("hooks").has("Stop")).isTrue();
    assertThat(far.run("cat .config/opencode/plugins/belfry.js"))
        .contains("process.env.HOME + \"/.local/bin/belfry-ring\"");
    assertThat(far.run("ls -A")).doesNotContain(".claude", ".gemini", ".copilot", ".aider");
  }

  @Test
  void hooksAreThoseThatSetupWrites() {
    far = new FarMachine(rig);
    far.run("mkdir .claude .codex .gemini .copilot");
    rig.run("belfry-ring", "--ssh-install", "far");
    rig.run("bellctl", "setup", "--yes", "claude", "codex", "gemini", "copilot");
    for (String file :
        List.of(
            ".claude/settings.json",
            ".codex/hooks.json",
            ".gemini/settings.json",
            ".gemini/extensions/belfry/gemini-extension.json",
            ".gemini/extensions/belfry/hooks/hooks.json",
            ".copilot/hooks/belfry.json")) {
      String local = rig.run("cat", file).replaceAll("[^\"]*belfry-ring", COPY);
      assertThat(farJson(file)).as(file).isEqualTo(JsonParser.parseString(local));
    }
  }

  /** Gemini CLI would run both hooks, since their commands differ. */
  @Test
  void geminiWithAHookOfTheUsersGetsNoExtension() {
    far = new FarMachine(rig);
    far.run("mkdir .gemini; echo '\"belfry-ring --hook gemini\"' >.gemini/settings.json");
    rig.run("belfry-ring", "--ssh-install", "far");
    assertThat(far.run("ls .gemini")).isEqualTo("settings.json\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      notify = ["belfry-ring", "--hook", "codex"] | true
      command = "belfry-ring --hook codex"        | false
      """)
  void codexGetsHooksUnlessItsConfigHasThem(String line, boolean getsHooks) {
    far = new FarMachine(rig);
    far.run("mkdir .codex; echo '" + line + "' >.codex/config.toml");
    rig.run("belfry-ring", "--ssh-install", "far");
    assertThat(far.run("ls .codex").contains("hooks.json")).isEqualTo(getsHooks);
  }

  @ParameterizedTest
  @ValueSource(strings = {"{\n  \"hooks\": {}\n}", "{\n}", "{\"model\": \"x\"}"})
  void installPrintsTheHooksForSettingsThatItCannotSafelyChange(String settings) {
    far = new FarMachine(rig);
    far.run("mkdir .claude; printf %s '" + settings + "' >.claude/settings.json");
    assertThat(rig.run("belfry-ring", "--ssh-install", "far")).contains(COPY + " --hook claude");
    assertThat(far.run("cat .claude/settings.json")).isEqualTo(settings);
  }

  @ParameterizedTest
  @CsvSource({"false,false", "false,true", "true,true"})
  void uninstallLeavesTheHomeAsItWas(boolean hasBusybox, boolean isLivedIn) {
    far = hasBusybox ? FarMachine.withBusybox(rig) : new FarMachine(rig);
    far.run(isLivedIn ? LIVED_IN : "true");
    String before = home();
    rig.run("belfry-ring", "--ssh-install", "far");
    rig.run("belfry-ring", "--ssh-install", "far");
    rig.run("belfry-ring", "--ssh-uninstall", "far");
    assertThat(home()).isEqualTo(before);
  }

  @ParameterizedTest
  @ValueSource(strings = {"XDG_RUNTIME_DIR", "XDG_STATE_HOME"})
  void uninstallRemovesWhatTheHooksNotedOfTurns(String variable) {
    far = new FarMachine(rig, "SetEnv " + variable + "=/home/ann/own");
    far.run("mkdir own");
    rig.run("belfry-ring", "--ssh-install", "far");
    far.run(
        "echo '{\"session_id\":\"s\",\"hook_event_name\":\"SessionEnd\"}' | .local/bin/belfry-ring --hook claude;"
            + " until [ -d own/belfry/turns ]; do sleep 0.1; done");
    rig.run("belfry-ring", "--ssh-uninstall", "far");
    assertThat(far.run("ls -A own")).isEmpty();
  }

  /** Release 1.1 wrote the same lines, and nothing under ~/.local/state. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void uninstallTakesBackAnInstallThatLeftNoReceipt(boolean isUpgraded) {
    far = new FarMachine(rig);
    far.run("echo 'alias a=b' >.bashrc");
    String before = home();
    rig.run("belfry-ring", "--ssh-install", "far");
    far.run("rm -r .local/state");
    if (isUpgraded) {
      rig.run("belfry-ring", "--ssh-install", "far");
    }
    rig.run("belfry-ring", "--ssh-uninstall", "far");
    assertThat(home()).isEqualTo(before);
  }

  @Test
  void uninstallKeepsWhatTheUserHasAddedSince() {
    far = new FarMachine(rig);
    far.run("echo one >.zshrc; " + CLAUDE_SETTINGS);
    rig.run("belfry-ring", "--ssh-install", "far");
    far.run("echo two >>.zshrc; sed -i 's/\"x\"/\"y\"/' .claude/settings.json");
    rig.run("belfry-ring", "--ssh-uninstall", "far");
    assertThat(far.run("cat .zshrc .claude/*")).isEqualTo("one\ntwo\n{\n  \"model\": \"y\"\n}");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a", "z"})
  void uninstallFindsItsHooksInSettingsThatWereSavedAgain(String key) {
    far = new FarMachine(rig);
    far.run("mkdir .claude");
    rig.run("belfry-ring", "--ssh-install", "far");
    JsonObject saved = new JsonObject();
    JsonObject settings = farJson(".claude/settings.json");
    settings.addProperty(key, 1);
    settings.keySet().stream().sorted().forEach(name -> saved.add(name, settings.get(name)));
    String text =
        new GsonBuilder().setPrettyPrinting().disableHtmlEscaping().create().toJson(saved);
    far.run("printf %s '" + text + "' >.claude/settings.json");
    rig.run("belfry-ring", "--ssh-uninstall", "far");
    assertThat(far.run("cat .claude/*")).isEqualTo("{\n  \"" + key + "\": 1\n}");
  }

  @Test
  void uninstallNamesSettingsThatTheUserHasEdited() {
    far = new FarMachine(rig);
    far.run("mkdir .claude");
    rig.run("belfry-ring", "--ssh-install", "far");
    String rewritten = far.run("sed -i '1s/{/{\"a\": 1, /' .claude/*; cat .claude/*");
    assertThat(rig.start("belfry-ring", "--ssh-uninstall", "far").fail(1))
        .contains(".claude/settings.json is not as an install wrote it");
    assertThat(far.run("cat .claude/*")).isEqualTo(rewritten);
  }

  @Test
  void installSaysWhatTheHostLacks() {
    far = new FarMachine(rig, "SetEnv PATH=/home/ann/few SHELL=/home/ann/few/bash");
    far.run(
        "PATH=/usr/bin; mkdir few; ln -s /usr/bin/* few; rm few/awk few/curl few/bash;"
            + " ln -s /bin/false few/bash");
    assertThat(rig.start("belfry-ring", "--ssh-install", "far").fail(1))
        .contains("older than 4.4", "no curl that speaks HTTP/2", "no awk");
  }

  private JsonObject farJson(String file) {
    return JsonParser.parseString(far.run("cat " + file)).getAsJsonObject();
  }

  /** Every file's name, type, mode and contents. */
  private String home() {
    return far.run("find . -exec stat -c '%n %A' {} + -type f -exec md5sum {} + | sort");
  }
}
