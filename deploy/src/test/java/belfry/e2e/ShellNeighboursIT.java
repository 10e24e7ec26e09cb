package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.RingRecorder;
import belfry.rig.Shell;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** bash's hook beside a terminal's own integration. Neither may miss a line, even the first. */
class ShellNeighboursIT extends EndToEnd {
  private static final String STOCK_BASHRC = ". /etc/skel/.bashrc\n";

  /**
   * Works as VS Code's integration does. Its prompt command runs the earlier one and then raises a
   * flag, and its DEBUG trap takes the next command for the start of the user's line.
   */
  private static final String EDITOR =
      """
      editor_start() {
        [[ $editor_state == prompt ]] || return 0
        editor_state=running
        echo "start $BASH_COMMAND" >>~/seen
      }
      editor_return() { return "$1"; }
      editor_prompt() {
        local status=$?
        editor_return "$status"
        eval "$editor_earlier"
        [[ $editor_state != running ]] || echo "end $status" >>~/seen
        editor_state=prompt
      }
      editor_earlier=$PROMPT_COMMAND
      PROMPT_COMMAND=editor_prompt
      trap editor_start DEBUG
      """;

  /** The stock file keeps the repeated line out of the history. */
  private static final List<Integer> STATUSES = List.of(2, 0, 0, 3);

  enum Loaded {
    BEFORE_OURS,
    AFTER_OURS
  }

  private final RingRecorder bells = RingRecorder.asAgent(rig);

  @BeforeEach
  void makePrograms() {
    script("bin/make", "echo \"making $1\"; sleep 0.15; exit \"$1\"");
    rig.environment.put("PATH", rig.home + "/bin:" + rig.environment.get("PATH"));
    rig.environment.put("BELFRY_LONG", "0.1");
  }

  @ParameterizedTest
  @EnumSource
  void everyLineRingsBesideAnEditorsTrap(Loaded order) {
    Child terminal = Shell.start(rig, "bash", bashrc(EDITOR, order));
    for (int status : STATUSES) {
      terminal.send("make " + status);
      assertRang(status);
    }
  }

  @ParameterizedTest
  @EnumSource
  void editorsTrapSeesEveryLineWithItsStatus(Loaded order) {
    Child terminal = Shell.start(rig, "bash", bashrc(EDITOR, order));
    StringBuilder expected = new StringBuilder();
    for (int status : STATUSES) {
      terminal.send("make " + status);
      expected.append("start make " + status + "\nend " + status + "\n");
    }
    terminal.send("exit 0");
    terminal.succeed();
    assertThat(rig.home.resolve("seen")).hasContent(expected + "start exit 0\n");
  }

  @Tag("slow")
  @ParameterizedTest
  @EnumSource
  void lineThatKittyMarksAlsoRings(Loaded order) {
    startKitty(order);
    for (int status : STATUSES) {
      tellKitty("send-text", "make " + status + "\\r");
      assertRang(status);
      // kitty finds a command's output by the marks that its own hooks print around it.
      Await.until(
          () -> "kitty to mark the output in:\n" + tellKitty("get-text"),
          () ->
              tellKitty("get-text", "--extent=last_cmd_output").strip().equals("making " + status));
    }
    assertThat(tellKitty("get-text")).doesNotContain("belfry_", "bash:");
  }

  /** kitty loads its hooks after the whole .bashrc, unless that file loads them itself. */
  private void startKitty(Loaded order) {
    String byHand =
        """
        KITTY_SHELL_INTEGRATION=enabled
        . "$KITTY_INSTALLATION_DIR/shell-integration/bash/kitty.bash"
        """;
    boolean first = order == Loaded.BEFORE_OURS;
    rig.write(".bashrc", bashrc(first ? byHand : "", order));
    rig.write(
        ".config/kitty/kitty.conf",
        "shell bash\nallow_remote_control yes\n" + (first ? "shell_integration disabled\n" : ""));
    rig.xvfb();
    rig.start("kitty", "--listen-on", "unix:" + rig.home.resolve("kitty"));
    Await.until("kitty's socket", () -> Files.exists(rig.home.resolve("kitty")));
    Await.until("the prompt", () -> tellKitty("get-text").contains(":~"));
  }

  private String tellKitty(String... request) {
    return rig.start(List.of("kitty", "@", "--to", "unix:" + rig.home.resolve("kitty")), request)
        .succeed();
  }

  private static String bashrc(String neighbour, Loaded order) {
    String ours = Shell.hook("bash");
    return STOCK_BASHRC + (order == Loaded.BEFORE_OURS ? neighbour + ours : ours + neighbour);
  }

  private void assertRang(int status) {
    assertThat(bells.nextInWords())
        .isEqualTo((status == 0 ? "make done " : "make failed ") + status);
  }
}
