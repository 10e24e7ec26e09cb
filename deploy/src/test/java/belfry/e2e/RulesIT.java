package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.Monitor;
import belfry.rig.RawAgent;
import belfry.rig.XlibClient;
import belfry.v1.BellEvent;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** xbelld's rules.cf. */
class RulesIT extends EndToEnd {
  private static final String RULES = ".config/belfry/rules.cf";

  @Alone
  @Test
  void matchingRuleDecidesWhatIsHeard() {
    Monitor speaker = desktop();
    rig.tone("done.wav", 900, 100);
    rig.tone("../elsewhere/own.wav", 1300, 100);
    rig.tone("default.wav", 500, 100);
    rig.write(
        RULES,
        """
        Bell(class=Term, focus=yes)       silence
        Bell(class=Term, title="make*")   sound "done" volume 100
        Bell(host=tower.*)                volume -10
        Bell(Ping)                        "~/elsewhere/own.wav"
        """);
    Child agent = rig.xbelld();
    XlibClient terminal = rig.client("Term").set("WM_NAME", "make all").takeFocus();
    terminal.bell(0);
    agent.await("silent");

    XlibClient other = rig.client("Other").takeFocus();
    terminal.bell(0);
    speaker.next().assertTone(900, 0.25, 100);
    terminal.set("WM_NAME", "vi").bell(0);
    speaker.next().assertTone(500, DEFAULT_LEVEL, 100);
    other.eventOnlyBell("Ping");
    speaker.next().assertTone(1300, DEFAULT_LEVEL, 100);
    other.set("WM_CLIENT_MACHINE", "tower.lan").bell(0);
    speaker.next().assertTone(500, 0.05, 100);
  }

  @Test
  void remoteDaemonGetsOnlyTheBaseNameOfAPath() {
    rig.xvfb();
    String address = loopback();
    rig.tone("ding.au", 900, 20);
    Path secret = rig.tone("../secret.wav", 900, 20);
    rig.write(RULES, "Bell() \"/some/where/ding.wav\"");
    Child daemon = rig.soundd("--listen", address, "--output", "null");
    rig.xbelld("-server", address);
    rig.client().bell(0);
    daemon.await("played ding.au");
    assertThat(
            rig.own(RawAgent.plain(address, "a"))
                .ringAndWait(BellEvent.newBuilder().setSound(secret.toString()))
                .getSound())
        .isEqualTo("built-in");
  }

  @Test
  void titleStaysTextInACommand() {
    rig.write(
        RULES, "Bell() shell \"printf '%s|' $(title) \\\"$(title)\\\" '$(title)'; echo end\"");
    Child agent = quietAgent();
    String title = "é'\"; touch pwned; $(touch pwned) `touch pwned` *";
    rig.client("App").set("WM_NAME", title).bell(0);
    agent.await((title + "|").repeat(3) + "end");
    assertThat(rig.home.resolve("pwned")).doesNotExist();
  }

  @Test
  void commandHasTheUsersOwnLocale() {
    rig.write(RULES, "Bell() shell \"echo locale ${LC_ALL-unset}\"");
    Child agent = quietAgent();
    rig.client().bell(0);
    agent.await("locale unset");
  }

  @Alone
  @Test
  void floodOfSlowCommandsCostsOnlyEightProcessesForAWhile() {
    rig.write(RULES, "Bell(class=Slow) \"!echo begun; until [ -e go ]; do sleep 0.05; done\"");
    Child agent = quietAgent();
    rig.client("Slow").bells(200, 0);
    agent.await("dropping commands").await("begun", 8);
    rig.client("Quick").bell(0);
    agent.await("played");
    assertThat(agent.count("begun")).isEqualTo(8);
    rig.write("go", "");
    Await.until(
        "no command",
        () ->
            ProcessHandle.of(agent.pid())
                .orElseThrow()
                .children()
                .noneMatch(child -> child.info().commandLine().orElse("begun").contains("begun")));
  }

  @Test
  void faultyRulesAreRefusedWithTheFaultsPlace() {
    Path file = rig.write(RULES, "\ufeffBELL() Echo \"old\\n\"\r\n");
    Child agent = quietAgent();
    rig.write(RULES, "Bell() echo \"new\\n\"\nBell(colour=red) ignore\n");
    String fault =
        file
            + ":2:6: expected class, instance, name, title, host, command, dir, kind, focus, typing, away or muted, found \"colour\"";

    agent.signal("HUP");
    agent.await(fault + "; keeping the old configuration");
    assertThat(rig.start("bellctl", "reload").fail(1)).contains(fault);
    assertThat(rig.start("xbelld").fail(2)).contains(fault);

    rig.client().bell(0);
    Await.until("the old rule", () -> agent.output().lines().anyMatch("old"::equals));
  }
}
