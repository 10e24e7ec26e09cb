package belfry.bellctl.commands;

import belfry.bellctl.client.Daemons;
import belfry.bellctl.client.ReportRow;
import belfry.bellctl.client.SystemSpeaker;
import belfry.common.bell.BellLog;
import belfry.common.bell.BellSink;
import belfry.common.bell.BellWords;
import belfry.common.paths.UserPaths;
import belfry.common.posix.Posix;
import belfry.v1.AssignRequest;
import belfry.v1.Assignment;
import belfry.v1.BellOutcome;
import belfry.v1.ListSoundsRequest;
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
          .forEach(sound -> print(Reports.sound(sound)));
      return true;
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
      Path file = UserPaths.expand(sound);
      boolean isFile = Files.isRegularFile(file);
      Assignment done =
          isFile && Posix.userId() == 0 && daemon.reachesSystemSpeaker()
              ? SystemSpeaker.withReadableCopy(file, copy -> assign(daemon, copy.toString()))
              : assign(daemon, isFile || sound.contains("/") ? file.toString() : sound);
      BellOutcome outcome =
          daemon.ring(
              BellSink.sample().setClientHost(BellLog.hostOf(agent)).setSound(name).build());

      ReportRow row =
          Reports.outcome(new ReportRow(), outcome)
              .with("path", done.getPath())
              .with("backups", done.getBackupsList());
      done.getBackupsList().forEach(backup -> row.say("kept the old one as " + backup));
      print(row.say("wrote " + done.getPath() + "; " + BellWords.result(outcome)));
      return true;
    }

    private Assignment assign(Daemons daemon, String source) {
      AssignRequest request =
          AssignRequest.newBuilder().setName(name).setSound(source).setAgent(agent).build();
      return daemon.control(control -> control.assign(request));
    }
  }
}
