package belfry.bellctl;

import static java.nio.charset.StandardCharsets.UTF_8;

import belfry.agent.speaker.link.Calls;
import belfry.bellctl.client.Streams;
import belfry.bellctl.commands.HistoryCommands;
import belfry.bellctl.commands.Invocation;
import belfry.bellctl.commands.PairCommand;
import belfry.bellctl.commands.RingCommand;
import belfry.bellctl.commands.RoomCommands;
import belfry.bellctl.commands.SeatCommands;
import belfry.bellctl.commands.SetupCommand;
import belfry.bellctl.commands.SoundCommands;
import belfry.bellctl.commands.VolumeCommands;
import belfry.bellctl.commands.WaitingCommands;
import belfry.bellctl.commands.WebCommand;
import belfry.common.Failure;
import belfry.common.Pools;
import belfry.common.Text;
import belfry.common.log.LogLines;
import belfry.common.options.Command;
import belfry.common.rpc.transport.Transport;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;

/**
 * The bellctl command. To add a command, extend {@link belfry.bellctl.commands.Subcommand}, give
 * the class a row in the table here, and describe it in bellctl.1.
 */
public final class Bellctl {
  /** In the order of {@code bellctl --help}, which has the everyday ones first. */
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
          Map.entry("dismiss", WaitingCommands.Dismiss.class),
          Map.entry("sounds", SoundCommands.Sounds.class),
          Map.entry("assign", SoundCommands.Assign.class),
          Map.entry("unassign", SoundCommands.Unassign.class),
          Map.entry("web", WebCommand.class),
          Map.entry("reload", SeatCommands.Reload.class),
          Map.entry("stop", SeatCommands.Stop.class),
          Map.entry("pair", PairCommand.class),
          Map.entry("discover", RoomCommands.Discover.class),
          Map.entry("agents", RoomCommands.Agents.class),
          Map.entry("invitations", RoomCommands.Invitations.class),
          Map.entry("rename", RoomCommands.Rename.class),
          Map.entry("revoke", RoomCommands.Revoke.class));

  private static final List<String> ONLY_VERSION = List.of("--version");

  private Bellctl() {}

  public static void main(String[] arguments) {
    Command.run("bellctl", () -> runAsProcess(List.of(arguments)));
  }

  private static int runAsProcess(List<String> arguments) {
    if (arguments.equals(ONLY_VERSION)) {
      // This needs neither the parser nor gRPC, which are most of the time that a command takes.
      System.out.println(version());
      return 0;
    }
    // gRPC's classes take as long to load as the parser does, so the two load side by side.
    Pools.WORK.execute(Calls::loadClasses);
    try {
      return run(arguments, Streams.ofThisProcess());
    } finally {
      Transport.shutDown();
    }
  }

  /** Runs one command line and returns its exit status. It leaves the process as it was. */
  public static int run(List<String> arguments, Streams streams) {
    try {
      // Scripts ask these two often, and building the parser is a quarter of their work.
      if (arguments.equals(List.of("status"))) {
        return new SeatCommands.Status().callBare(streams);
      } else if (arguments.equals(List.of("waiting"))) {
        return new WaitingCommands.Waiting().callBare(streams);
      }
      return execute(parser(arguments, streams), arguments);
    } catch (Failure failure) {
      LogLines.flush();
      streams.err().println("bellctl: " + Text.printable(failure.getMessage()));
      return failure.exitStatus();
    }
  }

  private static CommandLine parser(List<String> arguments, Streams streams) {
    CommandLine parser = new CommandLine(new Invocation(streams));
    for (Map.Entry<String, Class<?>> command : commandsFor(arguments)) {
      parser.addSubcommand(command.getKey(), command.getValue());
    }
    parser.getCommandSpec().version(version());
    return parser.setExpandAtFiles(false).setOut(new PrintWriter(streams.out(), true, UTF_8));
  }

  /**
   * The parser spends milliseconds of reflection on each command that it is given, so a line that
   * begins with a command's name gets only that command.
   */
  private static List<Map.Entry<String, Class<?>>> commandsFor(List<String> arguments) {
    for (Map.Entry<String, Class<?>> command : COMMANDS) {
      if (!arguments.isEmpty() && arguments.get(0).equals(command.getKey())) {
        return List.of(command);
      }
    }
    return COMMANDS;
  }

  private static int execute(CommandLine parser, List<String> arguments) {
    try {
      return new CommandLine.RunLast().execute(parser.parseArgs(arguments.toArray(String[]::new)));
    } catch (CommandLine.ParameterException e) {
      throw Failure.usage(e.getMessage() + "; see bellctl --help");
    } catch (CommandLine.ExecutionException e) {
      throw e.getCause() instanceof Failure failure ? failure : e;
    }
  }

  private static String version() {
    return "bellctl (Belfry) " + Command.version();
  }
}
