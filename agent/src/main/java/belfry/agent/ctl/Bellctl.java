package belfry.agent.ctl;

import belfry.agent.app.SeatLock;
import belfry.agent.link.Discovery;
import belfry.agent.link.KnownDaemons;
import belfry.common.Address;
import belfry.common.Failure;
import belfry.common.Sockets;
import belfry.common.Text;
import belfry.common.Threads;
import belfry.common.UserPaths;
import belfry.common.bell.BellLog;
import belfry.common.bell.BellWords;
import belfry.common.cli.Durations;
import belfry.common.net.Transport;
import belfry.common.posix.Posix;
import belfry.v1.AgentInfo;
import belfry.v1.AssignRequest;
import belfry.v1.Assignment;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.FocusRequest;
import belfry.v1.HistoryEntry;
import belfry.v1.HistoryRequest;
import belfry.v1.ListAgentsRequest;
import belfry.v1.ListSoundsRequest;
import belfry.v1.MuteAgentRequest;
import belfry.v1.MuteRequest;
import belfry.v1.ReloadRequest;
import belfry.v1.RenameRequest;
import belfry.v1.RevokeRequest;
import belfry.v1.StatusRequest;
import belfry.v1.UnmuteRequest;
import belfry.v1.VolumeRequest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ScopeType;

/** The bellctl command. */
@Command(
    name = "bellctl",
    description = "Rings, inspects and controls a Belfry agent or daemon. See bellctl(1).",
    subcommands = {RingCommand.class, PairCommand.class},
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT)
public final class Bellctl {
  @Option(
      names = "--server",
      paramLabel = "ADDR",
      scope = ScopeType.INHERIT,
      description = "the daemon (this seat's agent, else this user's soundd)")
  private @Nullable String server;

  @Option(
      names = "--plaintext",
      scope = ScopeType.INHERIT,
      description = "use no TLS, even off loopback")
  private boolean plaintext;

  @Option(names = "--json", scope = ScopeType.INHERIT, description = "print one JSON object a line")
  private boolean json;

  private Bellctl() {}

  public static void main(String[] arguments) {
    belfry.common.cli.Command.run("bellctl", () -> run(arguments));
  }

  private static int run(String[] arguments) {
    String version = "bellctl (Belfry) " + belfry.common.cli.Command.version();
    if (List.of(arguments).equals(List.of("--version"))) {
      System.out.println(version);
      return 0;
    }
    // It takes as long to load as the parser does.
    Threads.start("load", Transport::loop);
    try {
      return execute(arguments, version);
    } finally {
      Transport.shutDown();
    }
  }

  private static int execute(String[] arguments, String version) {
    CommandLine line = new CommandLine(new Bellctl()).setExpandAtFiles(false);
    line.getCommandSpec().version(version);
    try {
      return new CommandLine.RunLast().execute(line.parseArgs(arguments));
    } catch (CommandLine.ParameterException e) {
      throw Failure.usage(e.getMessage() + "; see bellctl --help");
    } catch (CommandLine.ExecutionException e) {
      throw e.getCause() instanceof Failure failure ? failure : e;
    }
  }

  static Address address(String text, String place) {
    return new belfry.common.cli.Option<>("server", "ADDR", Address::parseServer, "")
        .parse(text, place);
  }

  Optional<Address> server() {
    return Optional.ofNullable(server).map(text -> address(text, "--server"));
  }

  Daemons daemons() {
    return new Daemons(server(), plaintext);
  }

  void print(ReportRow row) {
    row.print(json);
  }

  @Command(description = "End this seat's agent.")
  void stop() {
    Address.Unix control = daemons().findAgent();
    new SeatLock(Text.lastPart(control.toString()).replace(Sockets.CONTROL_SUFFIX, ""))
        .takeFrom(control);
  }

  @Command(description = "Show the output, agents, cache, and counts of bells.")
  void status() {
    print(
        Reports.status(
            daemons().control(daemon -> daemon.getStatus(StatusRequest.getDefaultInstance()))));
  }

  @Command(description = "Show the latest bells, or those of a time or an agent.")
  void history(
      @Option(names = "--since", paramLabel = "DURATION", description = "such as 2h or 7d")
          @Nullable String since,
      @Option(
              names = "--agent",
              paramLabel = "NAME",
              defaultValue = "",
              description = "only that agent's")
          String agent) {
    showHistory(
        agent.isEmpty() ? daemons() : daemons().preferringSoundd(),
        HistoryRequest.newBuilder()
            .setSinceSeconds(since == null ? 0 : Durations.seconds(since))
            .setAgent(agent)
            .build());
  }

  @Command(description = "Show bells as they ring.")
  void watch() {
    showHistory(daemons(), HistoryRequest.newBuilder().setFollow(true).build());
  }

  @Command(description = "Drop every bell, for a time or until unmute.")
  void mute(
      @Parameters(
              paramLabel = "DURATION",
              arity = "0..*",
              description = "such as 90s, 10m or 1h30m")
          @Nullable List<String> duration,
      @Option(
              names = "--except",
              paramLabel = "keyboard",
              description = "keep the keyboard's AccessX tones")
          @Nullable String except,
      @Option(
              names = "--agent",
              paramLabel = "NAME",
              description = "only that agent, even across restarts")
          @Nullable String agent) {
    if (except != null && !except.equalsIgnoreCase("keyboard")) {
      throw Failure.usage("--except: bad value \"" + except + "\": expected keyboard");
    }
    MuteRequest request =
        MuteRequest.newBuilder()
            .setSpareKeyboard(except != null)
            .setSeconds(duration == null ? 0 : Durations.seconds(String.join(" ", duration)))
            .build();
    if (agent == null) {
      print(Reports.mute(daemons().control(daemon -> daemon.mute(request))));
    } else if (except == null) {
      muteAgent(agent, true, request.getSeconds());
    } else {
      throw Failure.usage("--except is for a whole seat or daemon, not for --agent");
    }
  }

  @Command(description = "Go to the window that last rang unseen.")
  void focus() {
    String who =
        new Daemons(Optional.of(daemons().findAgent()), false)
            .control(agent -> agent.focus(FocusRequest.getDefaultInstance()))
            .getWho();
    print(new ReportRow().with("who", who).say(who));
  }

  @Command(description = "List the sounds that can be played, and who uses each.")
  void sounds() {
    daemons()
        .withSounds()
        .control(daemon -> daemon.listSounds(ListSoundsRequest.getDefaultInstance()))
        .getSoundsList()
        .forEach(sound -> print(Reports.sound(sound)));
  }

  @Command(description = "Give a command, a class or a kind a sound, and play it.")
  void assign(
      @Parameters(paramLabel = "NAME", description = "such as vim, XTerm, failed or make.done")
          String name,
      @Parameters(paramLabel = "SOUND", description = "a file, or a name from bellctl sounds")
          String sound) {
    Path file = UserPaths.expand(sound);
    AssignRequest request =
        AssignRequest.newBuilder()
            .setName(name)
            .setSound(sound.contains("/") || Files.isRegularFile(file) ? file.toString() : sound)
            .build();
    Daemons daemon = daemons().withSounds();
    Assignment done = daemon.control(control -> control.assign(request));
    BellOutcome outcome =
        daemon.ring(
            BellEvent.newBuilder()
                .setAgentHost(Posix.hostName())
                .setSound(name)
                .setVolume(50)
                .setGain(0.5f)
                .build());
    ReportRow row =
        Reports.outcome(new ReportRow(), outcome)
            .with("path", done.getPath())
            .with("backups", done.getBackupsList());
    done.getBackupsList().forEach(backup -> row.say("kept the old one as " + backup));
    print(row.say("wrote " + done.getPath() + "; " + BellWords.result(outcome)));
  }

  @Command(description = "End a mute.")
  void unmute(
      @Option(names = "--agent", paramLabel = "NAME", description = "that agent's")
          @Nullable String agent) {
    if (agent == null) {
      print(
          Reports.mute(
              daemons().control(daemon -> daemon.unmute(UnmuteRequest.getDefaultInstance()))));
    } else {
      muteAgent(agent, false, 0);
    }
  }

  private void muteAgent(String agent, boolean muted, long seconds) {
    print(
        Reports.agentMute(
            daemons()
                .changeRoom(
                    daemon ->
                        daemon.muteAgent(
                            MuteAgentRequest.newBuilder()
                                .setAgent(agent)
                                .setMuted(muted)
                                .setSeconds(seconds)
                                .build()))));
  }

  @Command(description = "Set the master volume, or one agent's, for good.")
  void volume(
      @Parameters(paramLabel = "N", description = "0 to 100") String volume,
      @Option(
              names = "--agent",
              paramLabel = "NAME",
              defaultValue = "",
              description = "only that agent's")
          String agent) {
    VolumeRequest request =
        VolumeRequest.newBuilder()
            .setAgent(agent)
            .setVolume(
                belfry.common.cli.Option.number("volume", "N", 0, 100, "").parse(volume, "volume"))
            .build();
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
  }

  @Command(description = "Give a paired agent another name.")
  void rename(
      @Parameters(paramLabel = "OLD") String name, @Parameters(paramLabel = "NEW") String newName) {
    AgentInfo agent =
        daemons()
            .changeRoom(
                daemon ->
                    daemon.rename(
                        RenameRequest.newBuilder().setName(name).setNewName(newName).build()));
    print(new ReportRow().with("name", agent.getName()).say(name + " is now " + agent.getName()));
  }

  @Command(description = "List the daemons that announce themselves on this network.")
  void discover() {
    Set<String> paired = new KnownDaemons().fingerprints();
    try (Discovery discovery = new Discovery()) {
      discovery
          .listen(2000, any -> false)
          .forEach(found -> print(Reports.found(found, paired.contains(found.fingerprint()))));
    } catch (IOException e) {
      throw Failure.of("cannot look for daemons", e);
    }
  }

  @Command(
      description =
          "Follow a bell from X to the speaker, and say what is broken and how to mend it.")
  int doctor() {
    return new Doctor(daemons(), this::print).examine() ? 0 : 1;
  }

  @Command(description = "Rescan the sounds and reread the configuration.")
  void reload() {
    daemons().control(daemon -> daemon.reload(ReloadRequest.getDefaultInstance()));
  }

  @Command(description = "List the paired agents and the connected ones.")
  void agents() {
    daemons()
        .preferringSoundd()
        .control(daemon -> daemon.listAgents(ListAgentsRequest.getDefaultInstance()))
        .getAgentsList()
        .forEach(agent -> print(Reports.agent(agent)));
  }

  @Command(description = "Forget a paired agent, and end its streams.")
  void revoke(
      @Parameters(paramLabel = "NAME", arity = "0..1", defaultValue = "") String name,
      @Option(names = "--invitations", description = "withdraw every code and fleet token instead")
          boolean invitations) {
    if (name.isEmpty() != invitations) {
      throw Failure.usage("expected revoke NAME, or revoke --invitations");
    }
    RevokeRequest.Builder request =
        invitations
            ? RevokeRequest.newBuilder().setInvitations(true)
            : RevokeRequest.newBuilder().setName(name);
    daemons().changeRoom(daemon -> daemon.revoke(request.build()));
  }

  private void showHistory(Daemons daemons, HistoryRequest request) {
    long since =
        request.getSinceSeconds() == 0
            ? 0
            : System.currentTimeMillis() - 1000 * request.getSinceSeconds();
    daemons.controlWithoutDeadline(
        daemon -> {
          Iterator<HistoryEntry> entries = daemon.history(request);
          // An error on standard output means that its reader, such as head, has had enough.
          while (!System.out.checkError() && entries.hasNext()) {
            HistoryEntry entry = entries.next();
            // The first release sends every bell, whatever is asked.
            if (entry.getUnixMillis() >= since
                && BellLog.isOf(request.getAgent(), entry.getAgent())) {
              print(Reports.entry(entry));
            }
          }
          return entries;
        });
  }
}
