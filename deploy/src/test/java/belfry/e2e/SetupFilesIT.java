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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * What bellctl setup does to people's own files. Naming the programs keeps it from starting an
 * agent.
 */
class SetupFilesIT extends EndToEnd {
  private static final List<String> PROGRAMS =
      List.of(
          "belfry login bash zsh fish foot kitty alacritty konsole lxterminal tmux claude codex gemini copilot opencode aider"
              .split(" "));
  private static final String CLAUDE = ".claude/settings.json";

  @BeforeEach
  void liveIn() {
    rig.write(
        "dots/bashrc",
        "shopt -s extglob\ncase a in @(a|b)) ;; esac\nalias ssh='belfry-ring --ssh'");
    rig.write(".bash_profile", "export A=1\n");
    rig.write(".zshrc", "setopt autocd\n");
    rig.write(".tmux.conf", "set-hook -g alert-bell 'run-shell \"touch theirs\"'\n");
    rig.write(".config/foot/foot.ini", "[main]\r\nterm=xterm\r\n");
    rig.write(".config/sway/config", "bindsym Mod4+Return exec foot\n");
    rig.write(".config/belfry/xbelld.conf", "\ufeff+Signatures\r\n");
    rig.write(
        CLAUDE,
        "{\n    \"model\": \"é\",\n    \"hooks\": {\"Stop\": [{\"hooks\": [{\"type\": \"command\", \"command\": \"say\"}]}]}\n}\n");
    rig.write(".gemini/settings.json", "{\n  // dark\n  \"theme\": \"x\"\n}");
    rig.run("sh", "-c", "ln -s dots/bashrc .bashrc; chmod 600 " + CLAUDE);
  }

  @Test
  void undoGivesBackTheHomeAsItWas() {
    String before = snapshot();
    assertThat(setup("--dry-run")).contains("+ set-hook", "dry run").doesNotContain("Left alone");
    assertThat(snapshot()).isEqualTo(before);
    setup("--yes");
    String after = snapshot();
    assertThat(after)
        .contains("l 777 ./.bashrc", "f 600 ./" + CLAUDE, "./.config/opencode/plugins/belfry.js");
    assertThat(read(".config/belfry/xbelld.conf")).contains("+typing").doesNotContain("signatures");
    assertThat(read(".config/sway/config")).contains("xbelld -standby");
    assertThat(setup("--yes")).startsWith("Nothing to change for belfry, login, bash");
    assertThat(rig.run("bellctl", "setup", "--undo", "--dry-run"))
        .contains("~/.zshrc: would remove");
    assertThat(snapshot()).isEqualTo(after);
    rig.run("bellctl", "setup", "--undo");
    assertThat(snapshot()).isEqualTo(before);
    assertThat(rig.run("bellctl", "setup", "--undo")).contains("nothing of setup's");
  }

  @Test
  void undoKeepsLaterEdits() {
    setup("--yes");
    rig.run(
        "sh",
        "-c",
        "echo later | tee -a .zshrc .config/kitty/kitty.conf .copilot/hooks/belfry.json");
    JsonObject rewritten = JsonParser.parseString(read(CLAUDE)).getAsJsonObject();
    rewritten.addProperty("later", 1);
    rig.write(CLAUDE, rewritten.toString());
    assertThat(rig.start("bellctl", "setup", "--undo").fail(1))
        .contains("belfry.json: left alone, since you have edited it");
    assertThat(read(".zshrc")).isEqualTo("setopt autocd\nlater\n");
    assertThat(read(".config/kitty/kitty.conf")).isEqualTo("later\n");
    assertThat(read(".copilot/hooks/belfry.json")).endsWith("later\n");
    assertThat(read(CLAUDE))
        .isEqualTo(
            "{\"model\":\"é\",\"hooks\":{\"Stop\":[{\"hooks\":[{\"type\":\"command\",\"command\":\"say\"}]}]},\"later\":1}");
  }

  @Test
  void undoLeavesJsonInANewFileThatHasBecomeALink() {
    rig.run(
        "sh",
        "-c",
        "rm -rf .gemini; bellctl setup --yes gemini; mv .gemini/settings.json kept; ln -s ../kept .gemini/settings.json");
    rig.run("bellctl", "setup", "--undo");
    assertThat(read("kept")).isEqualTo("{}\n");
  }

  @Test
  void secondUndoDeletesANewFileThatTheFirstHadToLeave() {
    rig.run(
        "sh", "-c", "rm -rf .gemini; bellctl setup --yes gemini; chmod 444 .gemini/settings.json");
    rig.start("bellctl", "setup", "--undo").fail(1);
    rig.run("sh", "-c", "chmod 644 .gemini/settings.json; bellctl setup --undo");
    assertThat(rig.home.resolve(".gemini")).doesNotExist();
  }

  @Test
  void newFileKeepsTheSettingsOfTheSystemsThatItHides() {
    rig.write("xdg/foot/foot.ini", "# ours\nfont=serif\n");
    rig.run("rm", "-rf", ".config/foot");
    rig.run("XDG_CONFIG_DIRS=" + rig.home + "/xdg", "bellctl", "setup", "--yes", "foot");
    assertThat(read(".config/foot/foot.ini")).containsSubsequence("font=serif", "[bell]");
  }

  @Test
  void hooksFollowABelfryThatHasMoved() {
    rig.run(
        "sh",
        "-c",
        "ln -s \"$0\" old; PATH=$HOME/old:$PATH bellctl setup --yes claude zsh login; rm old",
        Rig.DIST + "/bin");
    assertThat(read(CLAUDE)).contains("/old/belfry-ring");
    assertThat(rig.start("bellctl", "doctor").fail(1)).contains("Belfry has moved");
    rig.run("bellctl", "setup", "--yes", "claude", "zsh", "login");
    assertThat(List.of(read(CLAUDE), read(".zshrc"), read(".config/autostart/belfry.desktop")))
        .allMatch(text -> text.contains(Rig.DIST + "/bin") && !text.contains("/old/"));
  }

  @Test
  void zshIsHookedWhereItsZshenvSendsIt() {
    rig.write(".zshenv", "echo hello; export ZDOTDIR=$HOME/z\n");
    rig.run("bellctl", "setup", "--yes", "zsh");
    assertThat(read("z/.zshrc")).contains("--init zsh");
  }

  @Test
  void konsoleIsSetUpWithNoDisplay() {
    assertThat(rig.run("DISPLAY=", "bellctl", "setup", "--dry-run", "konsole"))
        .contains("[Event/BellVisible]");
  }

  @Test
  void olderHookOfTheUsersIsPointedOut() {
    rig.write(CLAUDE, read(CLAUDE).replace("\"say\"", "\"belfry-ring --kind done\""));
    assertThat(rig.run("bellctl", "setup", "--yes", "claude"))
        .contains("older call of belfry-ring");
  }

  @Test
  void eachChangeIsShownAndAsked() {
    String said = rig.run("sh", "-c", "printf 'what\\nn\\n\\n' | bellctl setup zsh tmux");
    assertThat(said)
        .containsSubsequence(
            "zsh: ~/.zshrc", "+ ! command -v", "[Y/n]", "[Y/n]", "tmux: ~/.tmux.conf", "[Y/n]");
    assertThat(read(".tmux.conf")).contains("belfry-ring");
    assertThat(rig.start("sh", "-c", "bellctl setup zsh </dev/null").fail(1))
        .contains("give --yes");
    assertThat(read(".zshrc")).doesNotContain("belfry");
    assertThat(rig.start("bellctl", "setup", "emacs").fail(2))
        .contains("does not know \"emacs\"", "claude");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      zsh       | chmod 444 .zshrc                                      | it is read-only         | --init zsh
      zsh       | echo 'if x; then' >.zshrc                             | zsh cannot parse it     | --init zsh
      bash      | echo '. ~/.bashrc' >.bash_profile; echo fi >.bashrc   | bash cannot parse it    | --init bash
      fish      | mkdir .config/fish; echo end >.config/fish/config.fish | fish cannot parse it   | --init fish
      tmux      | echo 'nonsense {' >.tmux.conf                         | tmux cannot parse it    | set-hook
      foot      | echo '[oops' >.config/foot/foot.ini                   | foot cannot parse it    | [bell]
      foot      | printf '[bell]\\ncommand=say\\n' >.config/foot/foot.ini | bell command of its own | --class foot
      alacritty | echo '[font' >.alacritty.toml                         | cannot parse it         | [bell]
      claude    | echo '{"a":' >.claude/settings.json                   | does not parse as JSON  | "StopFailure": [
      claude    | chmod 555 .claude                                     | directory is read-only  | --hook claude
      codex     | mkdir -p .codex; bellctl setup --yes codex; printf 'notify = [\\n"belfry-ring"]' >.codex/config.toml | older call | remove
      aider     | echo '{model: x}' >.aider.conf.yml                    | YAML                    | notifications: true
      aider     | echo 'notifications-command: say' >.aider.conf.yml    | of its own              | --hook aider
      """)
  void fileThatIsNotOursToChangeGetsItsLinesPrinted(
      String program, String spoil, String reason, String line) {
    rig.run("sh", "-c", spoil);
    String before = snapshot();
    assertThat(rig.run("bellctl", "setup", "--yes", program))
        .containsSubsequence("Left alone, since", reason, line);
    assertThat(snapshot()).isEqualTo(before);
  }

  @Test
  void whatItInstalledIsHarmlessOnceBelfryIsGone() {
    rig.run("sh", "-c", "mkdir bin; ln -s \"$0\"/bin/* bin", Rig.DIST.toString());
    rig.environment.put("PATH", rig.home + "/bin:/usr/bin:/bin");
    setup("--yes");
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

  @Test
  void installedHooksRing() {
    setup("--yes");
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
  void runningTmuxGetsTheHookBesideItsOwnAndLosesItAgain() {
    TmuxServer tmux = new TmuxServer(rig);
    tmux.run("new-session", "-d", "sleep 600");
    rig.run("bellctl", "setup", "--yes", "tmux");
    assertThat(tmux.run("show-options", "-g", "alert-bell"))
        .contains("touch theirs", "belfry-ring");
    rig.run("bellctl", "setup", "--undo", "tmux");
    assertThat(tmux.run("show-options", "-g", "alert-bell"))
        .contains("touch theirs")
        .doesNotContain("belfry-ring");
  }

  @Test
  void doctorHasARunningCodingAgentSetUp() {
    desktop();
    rig.xbelld();
    rig.start(script("claude", "echo up; read -r _")).await("up");
    assertThat(cure())
        .contains("claude is running, and is not set up", "bellctl setup --yes claude");
  }

  private String setup(String flag) {
    return rig.start(List.of("bellctl", "setup", flag), PROGRAMS.toArray(String[]::new)).succeed();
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

  /** Each file's type, mode and checksum, but for Belfry's own state. */
  private String snapshot() {
    return rig.run(
        "sh",
        "-c",
        "find . \\( -path ./run -o -path ./.local -o -path ./.cache \\) -prune -o -printf '%y %m %p\\n' -type f -exec cksum {} + | sort");
  }
}
