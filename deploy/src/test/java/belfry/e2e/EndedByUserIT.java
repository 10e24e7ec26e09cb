package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Await;
import belfry.rig.Shell;
import belfry.rig.TmuxServer;
import java.nio.file.Files;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A long command's end is silent only if the user may have ended it, in a real xterm and tmux. */
@Tag("slow")
@Alone
class EndedByUserIT extends EndToEnd {
  /**
   * The kernel notes a tty's input once in each period of eight seconds. So this waits for a new
   * period before it asks for the cursor's position, and reads the reply.
   */
  private static final String ASK =
      """
      sleep 2
      touch asking
      sleep 1
      sleep $((8 - $(date +%s) % 8))
      bash -c 'read -rs -d R -p "$(printf "\\033[6n")"'
      """;

  private TmuxServer tmux;

  @BeforeEach
  void startShellInAFocusedXterm() {
    quietAgent();
    rig.write(".bashrc", "BELFRY_LONG=2\n" + Shell.hook("bash") + "touch ready\n");
    tmux = new TmuxServer(rig);
    tmux.run("new-session", "-d", "-s", "work", "bash");
    tmux.attach("work", "xterm", "-e");
    String window = rig.run("xdotool", "search", "--sync", "--onlyvisible", "--class", "XTerm");
    rig.run("xdotool", "windowfocus", "--sync", window.strip());
    awaitFile("ready");
  }

  @Test
  void commandThatReadsTheTerminalsReplyRingsOnlyInAHiddenPane() {
    script("shown", ASK);
    script("hidden", ASK.replace("asking", "hiding"));
    type("./shown");
    awaitFile("asking");
    Await.until("its end", () -> tmux.run("capture-pane", "-p").lines().count() > 1);
    type("./hidden");
    awaitFile("hiding");
    tmux.run("new-window");
    assertThat(fields(entry(1), "command", "kind")).containsExactly("hidden", "done");
  }

  @Test
  void serverThatIsStoppedWithCtrlCInViewIsSilent() {
    type("python3 -m http.server --bind 127.0.0.1 0");
    Await.until("the server", () -> tmux.run("capture-pane", "-p").contains("Serving HTTP"));
    Await.pace(3000);
    rig.run("xdotool", "key", "ctrl+c");
    Await.until("its end", () -> tmux.run("capture-pane", "-p").contains("exiting"));
    // This line's bell shows that the hook works, and that the Enter before it does not count.
    type("sleep 3");
    assertThat(fields(entry(1), "command", "kind")).containsExactly("sleep", "done");
  }

  private void type(String line) {
    rig.run("xdotool", "type", line + "\n");
  }

  private void awaitFile(String name) {
    Await.until(name, () -> Files.exists(rig.home.resolve(name)));
  }
}
