package belfry.e2e;

import belfry.rig.Await;
import belfry.rig.DesktopSession;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * What a user does with a terminal's tabs, on any desktop. Tabs 1 and 2 are in one window, and 3
 * and 4 in another.
 *
 * @param run runs a script in the home directory, and returns its output
 * @param press presses a key that has xdotool's name
 * @param type types a line
 */
record TabSteps(UnaryOperator<String> run, Consumer<String> press, Consumer<String> type) {
  enum Terminal {
    GNOME_TERMINAL("gnome-terminal", "ctrl+Page_Up"),
    KONSOLE("konsole", "shift+Left"),
    KITTY(
        "kitty -o allow_remote_control=socket-only -o listen_on=unix:@kitty -o shell=bash",
        "ctrl+shift+Left");

    private final String command;
    private final String previousTab;

    Terminal(String command, String previousTab) {
      this.command = command;
      this.previousTab = previousTab;
    }
  }

  /**
   * Each shell takes the next number, sets a title as Debian's own do, and rings each time that its
   * pipe is written.
   */
  private static final String BASHRC =
      """
      tab=$(($(ls ~/tabs | wc -l) + 1))
      printf '\\e]0;tab\\a'
      mkfifo ~/tabs/$tab
      while read -r _; do belfry-ring --kind failed --command $name$tab; done <>~/tabs/$tab &
      """;

  static TabSteps in(DesktopSession session) {
    return new TabSteps(session::run, session::press, session::type);
  }

  /** The agent must be running with -urgent, and have no job. The terminal is closed at the end. */
  void assertEachTabIsSeenAndReached(Terminal terminal) {
    assertEachTabIsSeenAndReached(terminal, () -> {});
  }

  void assertEachTabIsSeenAndReached(Terminal terminal, Runnable beforeClosing) {
    open(terminal);
    ring(4);
    Await.until("its bell", () -> run.apply("bellctl history").contains(terminal + "4"));
    Await.until("the front tab to be seen", () -> statusLine().isBlank());
    ringUnseen(3);
    ringUnseen(1);
    Await.until(
        "the window of tab 1 to be marked",
        () ->
            run.apply("bellctl history --json")
                .lines()
                .anyMatch(bell -> bell.contains(terminal + "1") && bell.contains("marked urgent")));

    assertFocusGoesTo(1);
    assertFocusGoesTo(3);
    ringUnseen(2);
    assertFocusGoesTo(2);

    ringUnseen(1);
    press.accept(terminal.previousTab);
    Await.until("the tab to be seen", () -> statusLine().isBlank());
    beforeClosing.run();
    run.apply("kill $(cat terminal.pid); rm .bashrc");
  }

  private void open(Terminal terminal) {
    run.apply(
        "rm -rf tabs; mkdir tabs; cat >.bashrc <<'END'\nname=" + terminal + "\n" + BASHRC + "END");
    run.apply("setsid " + terminal.command + " >terminal.log 2>&1 &");
    awaitKeyboardAt(1);
    type.accept("echo $PPID >~/terminal.pid");
    List<String> keys = List.of("ctrl+shift+t", "ctrl+shift+n", "ctrl+shift+t");
    for (int i = 0; i < keys.size(); i++) {
      press.accept(keys.get(i));
      awaitKeyboardAt(i + 2);
    }
  }

  private void awaitKeyboardAt(int tab) {
    Await.until(
        () -> "the keyboard at tab " + tab + ":\n" + run.apply("cat terminal.log; ls tabs"),
        () -> {
          type.accept("echo $tab >~/here");
          return run.apply("cat here 2>/dev/null || :").strip().equals(Integer.toString(tab));
        });
  }

  private void ring(int tab) {
    run.apply("echo >tabs/" + tab);
  }

  private void ringUnseen(int tab) {
    ring(tab);
    Await.until("the job of tab " + tab, () -> statusLine().contains(tab + " failed"));
  }

  private void assertFocusGoesTo(int tab) {
    run.apply("bellctl focus 1");
    awaitKeyboardAt(tab);
  }

  private String statusLine() {
    return run.apply("cat $XDG_RUNTIME_DIR/belfry/waiting");
  }
}
