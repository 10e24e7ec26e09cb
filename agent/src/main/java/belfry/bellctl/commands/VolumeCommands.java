package belfry.bellctl.commands;

import belfry.bellctl.client.Daemons;
import belfry.bellctl.client.OwnDaemon;
import belfry.bellctl.client.ReportRow;
import belfry.common.Failure;
import belfry.common.options.Durations;
import belfry.v1.ControlGrpc;
import belfry.v1.DaemonStatus;
import belfry.v1.MuteAgentRequest;
import belfry.v1.MuteRequest;
import belfry.v1.UnmuteRequest;
import belfry.v1.VolumeRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that silence a seat, a daemon or one of its agents, or turn it down. */
public final class VolumeCommands {
  private VolumeCommands() {}

  @Command(description = "Drop every bell, for a time or until unmute.")
  public static final class Mute extends Subcommand {
    @Parameters(paramLabel = "DURATION", arity = "0..*", description = "such as 90s, 10m or 1h30m")
    private List<String> duration = new ArrayList<>();

    @Option(
        names = "--except",
        paramLabel = "keyboard",
        description = "keep the keyboard's AccessX tones")
    private @Nullable String except;

    @Option(
        names = "--agent",
        paramLabel = "NAME",
        description = "only that agent, even across restarts")
    private @Nullable String agent;

    @Option(names = "--seat", description = "only this seat, and not your soundd beside it")
    private boolean seat;

    @Override
    boolean run() {
      refuseSeatWithAgent(seat, agent);
      if (except != null && (agent != null || !except.equalsIgnoreCase("keyboard"))) {
        throw Failure.usage("--except: expected keyboard, and no --agent");
      }
      long seconds = duration.isEmpty() ? 0 : Durations.seconds(String.join(" ", duration));
      MuteRequest request =
          MuteRequest.newBuilder().setSeconds(seconds).setSpareKeyboard(except != null).build();
      print(
          agent == null
              ? change(daemons(), seat, daemon -> daemon.mute(request))
              : muteAgent(daemons(), agent, true, seconds));
      return true;
    }
  }

  @Command(description = "End a mute.")
  public static final class Unmute extends Subcommand {
    @Option(names = "--agent", paramLabel = "NAME", description = "that agent's")
    private @Nullable String agent;

    @Option(names = "--seat", description = "only this seat's, and not your soundd's beside it")
    private boolean seat;

    @Override
    boolean run() {
      refuseSeatWithAgent(seat, agent);
      print(
          agent == null
              ? change(daemons(), seat, daemon -> daemon.unmute(UnmuteRequest.getDefaultInstance()))
              : muteAgent(daemons(), agent, false, 0));
      return true;
    }
  }

  @Command(description = "Set the master volume, or one agent's, for good.")
  public static final class Volume extends Subcommand {
    @Parameters(paramLabel = "N", description = "0 to 100")
    private String volume = "";

    @Option(names = "--agent", paramLabel = "NAME", description = "only that agent's")
    private String agent = "";

    @Override
    boolean run() {
      VolumeRequest request =
          VolumeRequest.newBuilder().setAgent(agent).setVolume(percent(volume, "volume")).build();
      if (agent.isEmpty()) {
        daemons().withSounds().control(daemon -> daemon.setVolume(request));
      } else {
        daemons().changeRoom(daemon -> daemon.setVolume(request));
      }
      print(
          new ReportRow()
              .with("agent", agent)
              .with("volume", request.getVolume())
              .say((agent + " volume " + request.getVolume()).strip()));
      return true;
    }
  }

  private static void refuseSeatWithAgent(boolean seat, @Nullable String agent) {
    if (seat && agent != null) {
      throw Failure.usage("expected --seat or --agent, not both");
    }
  }

  /** Mutes or unmutes the seat. Unless {@code seatAlone}, the user's soundd beside it follows. */
  private static ReportRow change(
      Daemons daemons,
      boolean seatAlone,
      Function<ControlGrpc.ControlBlockingStub, DaemonStatus> call) {
    if (seatAlone) {
      return StatusReport.mute(daemons.agent().control(call), false);
    }
    DaemonStatus status = daemons.control(call);
    Optional<OwnDaemon> soundd = OwnDaemon.beside(daemons, status);
    soundd.ifPresent(own -> own.daemons().control(call));
    return StatusReport.mute(status, soundd.isPresent());
  }

  private static ReportRow muteAgent(Daemons daemons, String agent, boolean muted, long seconds) {
    MuteAgentRequest request =
        MuteAgentRequest.newBuilder().setAgent(agent).setMuted(muted).setSeconds(seconds).build();
    return RoomReports.agentMute(daemons.changeRoom(daemon -> daemon.muteAgent(request)));
  }
}
