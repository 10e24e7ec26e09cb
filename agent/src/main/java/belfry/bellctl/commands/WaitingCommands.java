package belfry.bellctl.commands;

import belfry.bellctl.client.Daemons;
import belfry.bellctl.client.ReportRow;
import belfry.common.bell.BellWords;
import belfry.common.options.Durations;
import belfry.common.options.Option;
import belfry.v1.BellEvent;
import belfry.v1.FocusReply;
import belfry.v1.FocusRequest;
import belfry.v1.HistoryEntry;
import belfry.v1.ListWaitingRequest;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** The commands for the bells that rang unseen. */
public final class WaitingCommands {
  private WaitingCommands() {}

  @Command(description = "List who is waiting for you, the most urgent first.")
  public static final class Waiting extends Subcommand {
    @Override
    boolean run() {
      List<HistoryEntry> entries = entries(agentOf(daemons()));
      for (int i = 0; i < entries.size(); i++) {
        HistoryEntry entry = entries.get(i);
        long age = Math.max(0, System.currentTimeMillis() - entry.getUnixMillis()) / 1000;
        print(
            Reports.entryFields(entry)
                .say(
                    String.format(
                        "%-2d %7s  %s",
                        i + 1,
                        Durations.text(age < 3600 ? age : age / 60 * 60),
                        describe(entry.getBell()))));
      }
      return true;
    }

    private static String describe(BellEvent bell) {
      String where =
          bell.getPlace().isEmpty() && !bell.getCommand().isEmpty()
              ? bell.getClientClass()
              : bell.getPlace();
      String details =
          Stream.of(where, BellWords.ending(bell))
              .filter(part -> !part.isEmpty())
              .collect(Collectors.joining("; "));
      return BellWords.phrase(bell) + (details.isEmpty() ? "" : " (" + details + ")");
    }
  }

  @Command(description = "Go to the window, and the tmux pane, of the first who waits.")
  public static final class Focus extends Subcommand {
    @Parameters(paramLabel = "N", arity = "0..1", description = "another line of bellctl waiting")
    private @Nullable String number;

    @Override
    boolean run() {
      int position =
          number == null ? 0 : parse(number, "N", text -> Option.parseNumber(text, 1, 999));
      Daemons agent = agentOf(daemons());
      FocusReply went =
          agent.control(
              owner -> owner.focus(FocusRequest.newBuilder().setPosition(position).build()));
      String note = went.getNote();
      print(
          new ReportRow()
              .with("who", went.getWho())
              .with("note", note)
              .say(went.getWho() + (note.isEmpty() || went.getWho().isEmpty() ? "" : ": ") + note));
      return true;
    }
  }

  private static Daemons agentOf(Daemons daemons) {
    return new Daemons(Optional.of(daemons.findAgent()), false);
  }

  private static List<HistoryEntry> entries(Daemons agent) {
    return agent
        .control(owner -> owner.listWaiting(ListWaitingRequest.getDefaultInstance()))
        .getEntriesList();
  }
}
