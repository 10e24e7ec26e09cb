package belfry.bellctl.commands;

import belfry.agent.FocusText;
import belfry.bellctl.client.ReportRow;
import belfry.common.Failure;
import belfry.common.bell.BellWords;
import belfry.common.options.Durations;
import belfry.common.options.Option;
import belfry.v1.BellEvent;
import belfry.v1.DismissRequest;
import belfry.v1.FocusReply;
import belfry.v1.FocusRequest;
import belfry.v1.HistoryEntry;
import belfry.v1.ListWaitingRequest;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** The commands for the jobs: who waits for the user, and who is working. */
public final class WaitingCommands {
  private WaitingCommands() {}

  @Command(description = "List who is waiting for you, the most urgent first.")
  public static final class Waiting extends Subcommand {
    @CommandLine.Option(names = "--all", description = "also list who is working")
    private boolean all;

    @Override
    boolean run() {
      ListWaitingRequest request = ListWaitingRequest.newBuilder().setAll(all).build();
      List<HistoryEntry> jobs =
          daemons().agent().control(agent -> agent.listWaiting(request)).getEntriesList();
      for (int i = 0; i < jobs.size(); i++) {
        HistoryEntry job = jobs.get(i);
        print(fields(job).say(String.format("%-2d %7s  %s", i + 1, age(job), describe(job))));
      }
      return true;
    }

    /** After an hour the seconds are left out, so that the column stays narrow. */
    private static String age(HistoryEntry entry) {
      long seconds = Math.max(0, System.currentTimeMillis() - entry.getUnixMillis()) / 1000;
      return Durations.text(seconds < 3600 ? seconds : seconds / 60 * 60);
    }
  }

  @Command(description = "Go to the window, tab and pane of the first who waits.")
  public static final class Focus extends Subcommand {
    @Parameters(paramLabel = "N", arity = "0..1", description = "another line of bellctl waiting")
    private @Nullable String number;

    @Override
    boolean run() {
      FocusRequest request = FocusRequest.newBuilder().setPosition(position(number)).build();
      FocusReply went = daemons().agent().control(agent -> agent.focus(request));
      print(
          new ReportRow()
              .with("who", went.getWho())
              .with("note", went.getNote())
              .say(FocusText.of(went)));
      return went.getArrived();
    }
  }

  @Command(description = "Take the first who waits off the list.")
  public static final class Dismiss extends Subcommand {
    @Parameters(paramLabel = "N", arity = "0..1", description = "another line of bellctl waiting")
    private @Nullable String number;

    @CommandLine.Option(names = "--all", description = "take everyone off it")
    private boolean all;

    @Override
    boolean run() {
      if (all && number != null) {
        throw Failure.usage("give N or --all, but not both");
      }
      DismissRequest request =
          DismissRequest.newBuilder().setPosition(position(number)).setAll(all).build();
      for (HistoryEntry job :
          daemons().agent().control(agent -> agent.dismiss(request)).getEntriesList()) {
        print(fields(job).say("Dismissed: " + describe(job)));
      }
      return true;
    }
  }

  /** With no number it is 0, which leaves the choice to the agent. */
  private static int position(@Nullable String number) {
    return number == null
        ? 0
        : Subcommand.parse(number, "N", text -> Option.parseNumber(text, 1, 999));
  }

  private static ReportRow fields(HistoryEntry job) {
    ReportRow row = BellReports.entryFields(job).with("state", job.getState());
    return job.getWants().isEmpty() ? row : row.with("wants", job.getWants());
  }

  private static String describe(HistoryEntry job) {
    BellEvent bell = job.getBell();
    String phrase = BellWords.jobPhrase(bell, job.getState());
    // A bell with no command may be named by its class, which is then not repeated.
    boolean isNamedByClass =
        bell.getCommand().isEmpty() && phrase.startsWith(bell.getClientClass());
    String where =
        bell.getPlace().isEmpty() && !isNamedByClass ? bell.getClientClass() : bell.getPlace();
    String details = joinPresent("; ", job.getWants(), where, BellWords.ending(bell));
    return phrase + (details.isEmpty() ? "" : " (" + details + ")");
  }

  private static String joinPresent(String separator, String... parts) {
    return Stream.of(parts).filter(part -> !part.isEmpty()).collect(Collectors.joining(separator));
  }
}
