package belfry.bellctl.commands;

import belfry.bellctl.client.Daemons;
import belfry.bellctl.client.OwnDaemon;
import belfry.bellctl.client.ReportRow;
import belfry.common.options.Durations;
import belfry.v1.HistoryEntry;
import belfry.v1.HistoryRequest;
import java.util.Iterator;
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
      show(this, agent.isEmpty() ? daemons() : daemons().preferringSoundd(), request);
      if (agent.isEmpty() && !Daemons.liveSoundds().isEmpty()) {
        OwnDaemon.beside(daemons(), daemons().status())
            .ifPresent(own -> print(new ReportRow().say(own.mention("history"))));
      }
      return true;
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

  private static void show(Subcommand command, Daemons daemons, HistoryRequest request) {
    daemons.controlWithoutDeadline(
        daemon -> {
          Iterator<HistoryEntry> entries = daemon.history(request);
          // An error on standard output means that its reader, such as head, has had enough.
          while (!command.streams().out().checkError() && entries.hasNext()) {
            command.print(BellReports.entry(entries.next()));
          }
          return entries;
        });
  }
}
