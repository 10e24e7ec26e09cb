package belfry.bellctl;

import belfry.agent.speaker.link.Calls;
import belfry.bellctl.client.Daemons;
import belfry.bellctl.client.ReportRow;
import belfry.bellctl.commands.HistoryCommands;
import belfry.bellctl.commands.PairCommand;
import belfry.bellctl.commands.RingCommand;
import belfry.bellctl.commands.RoomCommands;
import belfry.bellctl.commands.SeatCommands;
import belfry.bellctl.commands.SetupCommand;
import belfry.bellctl.commands.SoundCommands;
import belfry.bellctl.commands.Subcommand;
import belfry.bellctl.commands.VolumeCommands;
import belfry.bellctl.commands.WaitingCommands;
import belfry.bellctl.commands.WebCommand;
import belfry.common.Failure;
import belfry.common.Threads;
import belfry.common.paths.Address;
import belfry.common.rpc.transport.Transport;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The bellctl command. */
@Command(
    name = "bellctl",
    description = "Rings, inspects and controls a Belfry agent or daemon. See bellctl(1).",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT)
public final class Bellctl {
  /** The everyday ones first. */
  private static final List<Map.Entry<String, Class<?>>> COMMANDS =
      List.of(
          Map.entry("setup", SetupCommand.class),
          Map.entry("ring", RingCommand.class),
          Map.entry("status", SeatCommands.Status.class),
          Map.entry("doctor", SeatCommands.Examine.class),
          Map.entry("history", HistoryCommands.History.class),
          Map.entry("watch", HistoryCommands.Watch.class),
          Map.entry("mute", VolumeCommands.Mute.class),
          Map.entry("unmute", VolumeCommands.Unmute.class),
          Map.entry("volume", VolumeCommands.Volume.class),
          Map.entry("waiting", WaitingCommands.Waiting.class),
          Map.entry("focus", WaitingCommands.Focus.class),
          Map.entry("sounds", SoundCommands.Sounds.class),
          Map.entry("assign", SoundCommands.Assign.class),
          Map.entry("web", WebCommand.class),
          Map.entry("reload", SeatCommands.Reload.class),
          Map.entry("stop", SeatCommands.Stop.class),
          Map.entry("pair", PairCommand.class),
          Map.entry("discover", RoomCommands.Discover.class),
          Map.entry("agents", RoomCommands.Agents.class),
          Map.entry("invitations", RoomCommands.Invitations.class),
          Map.entry("rename", RoomCommands.Rename.class),
          Map.entry("revoke", RoomCommands.Revoke.class));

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
    belfry.common.options.Command.run("bellctl", () -> run(List.of(arguments)));
  }

  public Daemons daemons() {
    return new Daemons(
        Optional.ofNullable(server)
            .map(text -> Subcommand.parse(text, "--server", Address::parseServer)),
        plaintext);
  }

  public void print(ReportRow row) {
    row.print(json);
  }

  private static int run(List<String> arguments) {
    String version = "bellctl (Belfry) " + belfry.common.options.Command.version();
    if (arguments.equals(List.of("--version"))) {
      System.out.println(version);
      return 0;
    }
    // They take as long to load as the parser does.
    Threads.start("load", Calls::loadClasses);
    try {
      CommandLine line = parser(arguments);
      line.getCommandSpec().version(version);
      return new CommandLine.RunLast().execute(line.parseArgs(arguments.toArray(String[]::new)));
    } catch (CommandLine.ParameterException e) {
      throw Failure.usage(e.getMessage() + "; see bellctl --help");
    } catch (CommandLine.ExecutionException e) {
      throw e.getCause() instanceof Failure failure ? failure : e;
    } finally {
      Transport.shutDown();
    }
  }

  /**
   * Each command costs milliseconds of reflection, so a line that begins with one gets no other.
   */
  private static CommandLine parser(List<String> arguments) {
    CommandLine line = new CommandLine(new Bellctl());
    List<Map.Entry<String, Class<?>>> named =
        COMMANDS.stream().filter(command -> arguments.indexOf(command.getKey()) == 0).toList();
    (named.isEmpty() ? COMMANDS : named)
        .forEach(command -> line.addSubcommand(command.getKey(), command.getValue()));
    return line.setExpandAtFiles(false);
  }
}
