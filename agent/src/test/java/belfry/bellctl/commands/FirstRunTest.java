package belfry.bellctl.commands;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.bellctl.BellctlRun;
import belfry.bellctl.FakeDaemon;
import belfry.bellctl.WithFakeDaemons;
import belfry.bellctl.client.Daemons;
import belfry.bellctl.client.ReportRow;
import belfry.bellctl.setup.Desk;
import belfry.bellctl.setup.Setup;
import belfry.common.options.Findings;
import belfry.v1.BellEvent;
import belfry.v1.Fate;
import belfry.v1.ReloadRequest;
import java.util.LinkedHashMap;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class FirstRunTest extends WithFakeDaemons {
  private static final Desk DESK = new Desk("belfry-ring", "xbelld", false);

  private final StringBuilder said = new StringBuilder();

  @Test
  void silenceIsExplainedOnceAndItsCureIsLeftToDo() {
    agent()
        .givesBells(Fate.FATE_MUTED)
        .withStatus(status -> status.addFindings(Findings.of("it is muted", "bellctl unmute")));
    finishSetup();

    assertThat(said)
        .containsOnlyOnce("No sound could be played")
        .containsSubsequence("Left for you to do:", "run: bellctl unmute")
        .doesNotContain("This is");
  }

  @Test
  void agentOfAnotherVersionIsNeitherReloadedNorRung() {
    FakeDaemon agent = agent().withStatus(status -> status.setVersion("1.1.0"));
    finishSetup();

    assertThat(said)
        .containsSubsequence("Left for you to do:", "start a new shell", "version 1.1.0");
    assertThat(agent.received(ReloadRequest.class)).isEmpty();
    assertThat(agent.received(BellEvent.class)).isEmpty();
  }

  @Test
  void noteOnWhyASampleWasNotPlayedIsSaidOnce() {
    agentWithServer(someoneElsesSoundd().givesBells(Fate.FATE_SILENT).socket())
        .givesBells(Fate.FATE_PENDING)
        .withStatus(status -> status.getAgentBuilder().getServersBuilder(0).clearVersion());
    finishSetup();

    assertThat(said).containsOnlyOnce("had not yet reached");
  }

  @Test
  void undoNamesAnAgentThatItCouldNotReload() {
    agent().withStatus(status -> status.setVersion("1.1.0"));

    assertThat(BellctlRun.bellctl("setup", "--undo", "belfry").out()).contains("is version 1.1.0");
  }

  private void finishSetup() {
    Consumer<ReportRow> report = row -> said.append(BellctlRun.words(row));
    RunningAgents agents = new RunningAgents(Daemons.nearest(), report);
    agents.reload();
    new FirstRun(Daemons.nearest(), agents, report)
        .showResult(DESK, new Setup.Result(false, false, new LinkedHashMap<>()));
  }
}
