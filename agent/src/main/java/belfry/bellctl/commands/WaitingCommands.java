package belfry.bellctl.commands;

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
      List<HistoryEntry> entries =
          daemons()
              .agent()
              .control(agent -> agent.listWaiting(ListWaitingRequest.getDefaultInstance()))
              .getEntriesList();
      for (int i = 0; i < entries.size(); i++) {
        HistoryEntry entry = entries.get(i);
        String line = String.format("%-2d %7s  %s", i + 1, age(entry), describe(entry.getBell()));
        print(BellReports.entryFields(entry).say(line));
      }
      return true;
    }

    /** After an hour the seconds are left out, so that the column stays narrow. */
    private static String age(HistoryEntry entry) {
      long seconds = Math.max(0, System.currentTimeMillis() - entry.getUnixMillis()) / 1000;
      return Durations.text(seconds < 3600 ? seconds : seconds / 60 * 60);
    }

    /** A bell with no command is named by its class already, so the class is not repeated. */
    private static String describe(BellEvent bell) {
      String where =
          bell.getPlace().isEmpty() && !bell.getCommand().isEmpty()
              ? bell.getClientClass()
              : bell.getPlace();
      String details = joinPresent("; ", where, BellWords.ending(bell));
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
      FocusRequest request = FocusRequest.newBuilder().setPosition(position).build();
      FocusReply went = daemons().agent().control(agent -> agent.focus(request));
      print(
          new ReportRow()
              .with("who", went.getWho())
              .with("note", went.getNote())
              .say(joinPresent(": ", went.getWho(), went.getNote())));
      return true;
    }
  }

  private static String joinPresent(String separator, String... parts) {
    return Stream.of(parts).filter(part -> !part.isEmpty()).collect(Collectors.joining(separator));
  }
}
