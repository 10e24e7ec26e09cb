package belfry.bellctl.commands;

import belfry.bellctl.client.Daemons;
import belfry.bellctl.client.ReportRow;
import belfry.bellctl.client.SystemSpeaker;
import belfry.common.bell.AgentName;
import belfry.common.bell.BellSink;
import belfry.common.bell.BellWords;
import belfry.common.paths.UserPaths;
import belfry.common.posix.Posix;
import belfry.v1.AssignRequest;
import belfry.v1.Assignment;
import belfry.v1.BellOutcome;
import belfry.v1.ListSoundsRequest;
import belfry.v1.SoundInfo;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that choose sounds. */
public final class SoundCommands {
  private SoundCommands() {}

  @Command(description = "List the sounds that can be played, and who uses each.")
  public static final class Sounds extends Subcommand {
    @Override
    boolean run() {
      daemons()
          .withSounds()
          .control(daemon -> daemon.listSounds(ListSoundsRequest.getDefaultInstance()))
          .getSoundsList()
          .forEach(sound -> print(row(sound)));
      return true;
    }

    private static ReportRow row(SoundInfo sound) {
      return new ReportRow()
          .with("name", sound.getName())
          .with("path", sound.getPath())
          .with("source", sound.getSource())
          .with("used_by", sound.getUsedByList())
          .say(
              String.format(
                      "%-32s %-10s %s",
                      sound.getName(), sound.getSource(), String.join(", ", sound.getUsedByList()))
                  .strip());
    }
  }

  @Command(description = "Give a command, a class or a kind a sound, and play it.")
  public static final class Assign extends Subcommand {
    @Parameters(
        index = "0",
        paramLabel = "NAME",
        description = "such as vim, XTerm, failed or make.done")
    private String name = "";

    @Parameters(
        index = "1",
        paramLabel = "SOUND",
        description = "a file, or a name from bellctl sounds")
    private String sound = "";

    @Option(names = "--agent", paramLabel = "NAME", description = "only for that agent's bells")
    private String agent = "";

    @Override
    boolean run() {
      Daemons daemon = agent.isEmpty() ? daemons().withSounds() : daemons().preferringSoundd();
      Assignment done = assign(daemon);
      BellOutcome outcome =
          daemon.ring(
              BellSink.sample()
                  .setClientHost(AgentName.parse(agent).host())
                  .setSound(name)
                  .build());

      ReportRow row =
          BellReports.outcome(new ReportRow(), outcome)
              .with("path", done.getPath())
              .with("backups", done.getBackupsList());
      done.getBackupsList().forEach(backup -> row.say("kept the old one as " + backup));
      print(row.say("wrote " + done.getPath() + "; " + BellWords.result(outcome)));
      return true;
    }

    /** The daemon has another working directory, so it is given a file's absolute path. */
    private Assignment assign(Daemons daemon) {
      Path file = UserPaths.expand(sound);
      boolean isFile = Files.isRegularFile(file);
      if (isFile && Posix.userId() == 0 && daemon.reachesSystemSpeaker()) {
        return SystemSpeaker.withReadableCopy(file, copy -> assign(daemon, copy.toString()));
      }
      boolean isPath = isFile || sound.contains("/");
      return assign(daemon, isPath ? file.toString() : sound);
    }

    private Assignment assign(Daemons daemon, String source) {
      AssignRequest request =
          AssignRequest.newBuilder().setName(name).setSound(source).setAgent(agent).build();
      return daemon.control(control -> control.assign(request));
    }
  }
}
