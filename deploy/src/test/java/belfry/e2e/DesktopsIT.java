package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.DesktopSession;
import belfry.rig.DesktopSession.Kind;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * The real GNOME Shell and KWin of Debian 12 and 13. A login is dear, so each desktop has one case,
 * which takes every step in turn. To test more, add a step. It finds the desktop set up and {@link
 * #agent} running, with no windows and no jobs, and must leave them so.
 */
@Alone
@Tag("booted")
class DesktopsIT extends EndToEnd {
  private static final String WINDOWS_ARE_KNOWN = "bellctl status >status; ! grep focus status";
  private static final String NOTHING_WAITS = "bellctl waiting >jobs; test ! -s jobs";
  private static final String KWIN_SCRIPTING =
      "busctl --user call org.kde.KWin /Scripting org.kde.kwin.Scripting ";

  private DesktopSession session;
  private Child agent;

  @ParameterizedTest
  @EnumSource
  void belfryIsWholeOn(Kind kind) {
    session = DesktopSession.logIn(rig, kind);
    setUp();

    focusReachesAJobThatIsOutOfView(kind.isGnome() ? "gnome-terminal --wait --" : "konsole -e");
    focusReachesAJobThatIsOutOfView("xterm -e");
    TabSteps tabs = TabSteps.in(session);
    tabs.assertEachTabIsSeenAndReached(
        kind.isGnome() ? TabSteps.Terminal.GNOME_TERMINAL : TabSteps.Terminal.KONSOLE);
    if (kind == Kind.GNOME_48) {
      tabs.assertEachTabIsSeenAndReached(TabSteps.Terminal.KITTY);
      focusReachesAJobInNeovim();
    }
    if (kind.isGnome()) {
      agentFollowsTheExtensionOffAndOn();
    } else {
      killedAgentsScriptGoes();
    }
  }

  private void setUp() {
    if (session.kind.isGnome()) {
      startAgent();
      assertThat(doctor()).contains("extension is not installed", "run: bellctl setup --yes gnome");
      assertThat(session.run("bellctl setup --yes gnome")).contains("log out and in again");
      assertThat(doctor()).contains("until a new login");
      session.logInAgain();
    } else {
      session.run("bellctl setup --yes kde");
    }
    startAgent();
    session.await(WINDOWS_ARE_KNOWN);
  }

  private void focusReachesAJobThatIsOutOfView(String terminal) {
    // The job rings once after a key has reached it, and again when its terminal loses the focus.
    session.run(
        """
        rm -f typed
        cat >job <<'END'
        read -r _; touch typed; belfry-ring --command watched --kind done
        printf '\\e[?1004h'; read -rs -d O _
        belfry-ring --command hidden --kind done
        until [[ $line = *back ]]; do read -r line; done
        END
        """);
    Child window = session.start(terminal + " bash job");
    Await.until(
        "a key to reach " + terminal,
        () -> {
          session.press("Return");
          return session.start("test -e typed").status() == 0;
        });
    session.await("bellctl history | tail -n 1 | grep watched");
    session.await(NOTHING_WAITS);

    hideTheWindowAndLeaveItsWorkspace();
    session.await("bellctl history --json | tail -n 1 | grep hidden | grep 'marked urgent'");
    assertThat(session.run("bellctl waiting")).contains("hidden");

    session.run("bellctl focus");
    session.run(NOTHING_WAITS);
    session.type("back");
    window.status();
  }

  private void focusReachesAJobInNeovim() {
    String job = "belfry-ring --command inner --kind failed; exec sleep 600";
    Child window = session.start("gnome-terminal --wait -- nvim '+terminal " + job + "'");
    session.await("bellctl waiting | grep inner");
    hideTheWindowAndLeaveItsWorkspace();
    session.run("bellctl focus");
    session.type(":qa!");
    window.status();
  }

  private void agentFollowsTheExtensionOffAndOn() {
    session.run("gsettings set org.gnome.shell disable-user-extensions true");
    session.await("bellctl status | grep 'user extensions are turned off'");
    session.run("gsettings set org.gnome.shell disable-user-extensions false");
    session.await(WINDOWS_ARE_KNOWN);
  }

  private void killedAgentsScriptGoes() {
    String name =
        session.run("busctl --user list --unique | awk '$3 == \"java\" { print $1 }'").strip();
    String scripts =
        "for name in "
            + name.replace('\n', ' ')
            + "; do "
            + KWIN_SCRIPTING
            + "isScriptLoaded s belfry$name; done >scripts; ";
    session.run(scripts + "grep true scripts");
    session.run("kill -KILL $(cat agent.pid)");
    startAgent();
    session.run("xterm -e sleep 0.5");
    session.await(scripts + "! grep true scripts");
    session.await(WINDOWS_ARE_KNOWN);
  }

  private void hideTheWindowAndLeaveItsWorkspace() {
    if (session.kind.isGnome()) {
      session.press("super+h", "super+Next");
      return;
    }
    session.run(
        """
        cat >hide.js <<'END'
        workspace.createDesktop(9, "");
        workspace.slotWindowMinimize();
        workspace.slotSwitchDesktopNext();
        END
        """
            + KWIN_SCRIPTING
            + "loadScript ss ~/hide.js hide-$$; "
            + KWIN_SCRIPTING
            + "start");
    session.await("busctl --user call org.kde.KWin /KWin org.kde.KWin currentDesktop | grep 2");
  }

  private void startAgent() {
    agent =
        session
            .start("echo $$ >agent.pid; exec xbelld -nofork -verbose -urgent")
            .await("listening to");
  }

  private String doctor() {
    return session.start("bellctl doctor").fail(1);
  }
}
