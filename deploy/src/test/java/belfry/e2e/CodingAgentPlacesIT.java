package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Await;
import belfry.rig.TmuxServer;
import java.nio.file.Files;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A coding agent's bell has its pane, however it runs its hooks. Scripts stand for the agents. */
@Tag("slow")
@Alone
class CodingAgentPlacesIT extends EndToEnd {
  private final TmuxServer tmux = new TmuxServer(rig);

  @BeforeEach
  void start() {
    rig.xbelld("-nodisplay", "-output", "null");
    tmux.run("new-session", "-d", "-s", "work", "sleep 600");
    rig.run("mkdir", "-p", "first/.git", "second/.git");
    rig.write("stop", "{\"hook_event_name\":\"Stop\",\"cwd\":\"" + rig.home + "/second\"}");
  }

  /** The last one's curl starts only when the hook and its shell have ended. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "sh -c \"$hook\" <stop",
        "setsid -w sh -c \"$hook\" <stop",
        "setsid -w env -i PATH=\"$PATH\" XDG_RUNTIME_DIR=\"$XDG_RUNTIME_DIR\" sh -c \"$hook\" <stop",
        "mkfifo go; PATH=$HOME/late:$PATH setsid -w sh -c \"$hook\" <stop; echo >go"
      })
  void bellHasTheCallersPane(String call) {
    script("late/curl", "read -r _ <go; PATH=${PATH#*:} exec curl \"$@\"");
    String hook = "hook='belfry-ring --hook claude 2>/dev/null || true'\n";
    tmux.run(
        "new-window", "-c", rig.home.toString(), script("claude", hook + call + "\nread -r _"));
    assertThat(fields(entry(1), "command", "kind", "dir", "place"))
        .containsExactly("claude", "done", "second", "tmux work:1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"cd second; ../codex", "./codex -C second", "./codex --cd=$HOME/second"})
  void bellFromCodexsServerHasThePaneThatWorksInItsDirectory(String line) {
    startFirstCodex();
    startCodex(line);
    startCodex("cd second; ../codex --no-daemon");
    serve("belfry-ring --hook codex <stop");
    assertThat(fields(entry(1), "place")).containsExactly("tmux work:2");
  }

  @Test
  void paneIsNotGuessedAmongTwoCodexesInOneDirectory() {
    startFirstCodex();
    startCodex("cd second; ../codex");
    startCodex("cd second; ../codex");
    serve("belfry-ring --hook codex <stop");
    assertThat(fields(entry(1), "dir", "place")).containsExactly("second", "");
  }

  @Test
  void codexsServerRingsForNoSubagent() {
    startFirstCodex();
    String notify = "belfry-ring --hook codex '{\"type\":\"agent-turn-complete\",%s}' 9>&1 | cat; ";
    serve(
        notify.formatted("\"cwd\":\"/subagent\"")
            + notify.formatted("\"cwd\":\"/main\",\"client\":\"codex-tui\""));
    assertThat(fields(entry(1), "dir")).containsExactly("main");
  }

  /** It starts the server, which runs each line of {@link #serve} in a session of its own. */
  private void startFirstCodex() {
    rig.run("mkfifo", "server.fifo");
    script(
        "codex",
        """
        case ${1-} in
          --managed-daemon) cd; while read -r line; do setsid -w sh -c "$line"; done <>server.fifo ;;
          first) setsid "$0" --managed-daemon & ;;
        esac
        : >"$HOME/started$TMUX_PANE"
        read -r _""");
    startCodex("cd first; ../codex first");
  }

  private void startCodex(String line) {
    String pane = tmux.run("new-window", "-PF", "#{pane_id}", "-c", rig.home.toString(), line);
    Await.until("Codex", () -> Files.exists(rig.home.resolve("started" + pane)));
  }

  private void serve(String line) {
    rig.run("sh", "-c", "printf '%s\\n' \"$0\" >server.fifo", line);
  }
}
