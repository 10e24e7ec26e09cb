package belfry.bellctl.commands;

import belfry.bellctl.client.Daemons;
import belfry.bellctl.client.OwnDaemon;
import belfry.bellctl.client.ReportRow;
import belfry.common.Failure;
import belfry.common.bell.BellLog;
import belfry.common.options.Durations;
import belfry.common.posix.Posix;
import belfry.v1.HistoryRequest;
import belfry.v1.ListAgentsRequest;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The commands that show bells. */
public final class HistoryCommands {
  private HistoryCommands() {}

  @Command(description = "Show the latest bells, or those of a time or an agent.")
  public static final class History extends Subcommand {
    @Option(names = "--since", paramLabel = "DURATION", description = "such as 2h or 7d")
    private @Nullable String since;

    @Option(names = "--agent", paramLabel = "NAME", description = "only that agent's")
    private String agent = "";

    @Override
    boolean run() {
      HistoryRequest request =
          HistoryRequest.newBuilder()
              .setSinceSeconds(since == null ? 0 : Durations.seconds(since))
              .setAgent(agent)
              .build();
      Daemons keeper = agent.isEmpty() ? daemons() : daemons().preferringSoundd();
      if (!show(this, keeper, request) && !agent.isEmpty() && !isKnownTo(keeper)) {
        throw new Failure("no agent is named \"" + agent + "\"; see bellctl agents");
      }
      if (agent.isEmpty() && !Daemons.liveSoundds().isEmpty()) {
        OwnDaemon.beside(daemons(), daemons().status())
            .ifPresent(own -> print(new ReportRow().say(own.mention("history"))));
      }
      return true;
    }

    /** An agent that was revoked is known only by its bells. */
    private boolean isKnownTo(Daemons keeper) {
      HistoryRequest ever = HistoryRequest.newBuilder().setAgent(agent).build();
      if (since != null && new HistoryReader(keeper).read(ever, first -> false)) {
        return true;
      }
      if (keeper.status().hasAgent()) {
        return agent.equalsIgnoreCase(Posix.hostName());
      }
      return keeper
          .control(daemon -> daemon.listAgents(ListAgentsRequest.getDefaultInstance()))
          .getAgentsList()
          .stream()
          .anyMatch(known -> BellLog.isOf(agent, known.getName()));
    }
  }

  @Command(description = "Show bells as they ring.")
  public static final class Watch extends Subcommand {
    @Override
    boolean run() {
      show(this, daemons(), HistoryRequest.newBuilder().setFollow(true).build());
      return true;
    }
  }

  /** Returns whether there was any bell. */
  private static boolean show(Subcommand command, Daemons daemons, HistoryRequest request) {
    return new HistoryReader(daemons)
        .read(
            request,
            entry -> {
              command.print(BellReports.entry(entry));
              // An error on standard output means that its reader, such as head, has had enough.
              return !command.streams().out().checkError();
            });
  }
}
