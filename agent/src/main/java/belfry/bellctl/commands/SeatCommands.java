package belfry.bellctl.commands;

import belfry.agent.claim.SeatLock;
import belfry.bellctl.client.OwnDaemon;
import belfry.bellctl.client.ReportRow;
import belfry.bellctl.doctor.Diagnosis;
import belfry.bellctl.doctor.Doctor;
import belfry.common.Text;
import belfry.common.paths.Address;
import belfry.common.paths.Sockets;
import belfry.v1.DaemonStatus;
import belfry.v1.ReloadRequest;
import picocli.CommandLine.Command;

/** The commands that look at an agent or a daemon, reload it, or end it. */
public final class SeatCommands {
  private SeatCommands() {}

  @Command(description = "Show the output, agents, cache, and counts of bells.")
  public static final class Status extends Subcommand {
    @Override
    boolean run() {
      DaemonStatus status = daemons().status();
      ReportRow row = StatusReport.of(status);
      OwnDaemon.beside(daemons(), status)
          .ifPresent(own -> row.say("daemon   " + own.mention("status")));
      print(row);
      return true;
    }
  }

  @Command(
      description =
          "Follow a bell from its source to the speaker, and say what is broken and how to mend it.")
  public static final class Examine extends Subcommand {
    @Override
    boolean run() {
      return new Doctor(daemons(), new Diagnosis(this::print)).examine();
    }
  }

  @Command(description = "Rescan the sounds and reread the configuration.")
  public static final class Reload extends Subcommand {
    @Override
    boolean run() {
      daemons().control(daemon -> daemon.reload(ReloadRequest.getDefaultInstance()));
      return true;
    }
  }

  @Command(description = "End this seat's agent.")
  public static final class Stop extends Subcommand {
    @Override
    boolean run() {
      Address.Unix control = daemons().findAgent();
      String seat = Text.lastPart(control.toString()).replace(Sockets.CONTROL_SUFFIX, "");
      // The agent holds this lock until its process ends, so taking it waits for that end.
      new SeatLock(seat).takeFrom(control);
      return true;
    }
  }
}
