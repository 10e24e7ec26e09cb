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
import belfry.v1.AssignedSound;
import belfry.v1.Assignment;
import belfry.v1.BellOutcome;
import belfry.v1.ListSoundsRequest;
import belfry.v1.SoundInfo;
import belfry.v1.SoundList;
import belfry.v1.UnassignRequest;
import belfry.v1.Unassignment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that choose sounds. */
public final class SoundCommands {
  private SoundCommands() {}

  @Command(description = "List the sounds that can be played, and what is assigned to what.")
  public static final class Sounds extends Subcommand {
    @Override
    boolean run() {
      SoundList list =
          daemons()
              .withSounds()
              .control(daemon -> daemon.listSounds(ListSoundsRequest.getDefaultInstance()));
      list.getSoundsList().forEach(sound -> print(row(sound)));
      if (list.getAssignmentsCount() > 0) {
        print(new ReportRow().say("").say("Assigned:"));
      }
      list.getAssignmentsList().forEach(assigned -> print(row(assigned)));
      return true;
    }

    private static ReportRow row(AssignedSound assigned) {
      String user =
          assigned.getName() + (assigned.getAgent().isEmpty() ? "" : " on " + assigned.getAgent());
      return new ReportRow()
          .with("name", assigned.getName())
          .with("path", assigned.getPath())
          .with("source", "assignment")
          .with("used_by", List.of(user))
          .with("sound", assigned.getSound())
          .with("agent", assigned.getAgent())
          .say(
              String.format(
                  "%-32s plays %s (%s)", user, assigned.getSound(), assigned.getSource()));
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
                  .setSound(done.getName())
                  .build());

      ReportRow row =
          BellReports.outcome(new ReportRow(), outcome)
              .with("path", done.getPath())
              .with("backups", done.getBackupsList())
              .with("name", done.getName())
              .with("note", done.getNote());
      done.getBackupsList().forEach(backup -> row.say("kept the old one as " + backup));
      row.say("wrote " + done.getPath() + "; " + BellWords.result(outcome));
      print(done.getNote().isEmpty() ? row : row.say(done.getNote()));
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

  @Command(description = "Bring back what played before a name was given a sound.")
  public static final class Unassign extends Subcommand {
    @Parameters(paramLabel = "NAME", description = "one that bellctl sounds lists as assigned")
    private String name = "";

    @Option(names = "--agent", paramLabel = "NAME", description = "that agent's own assignment")
    private String agent = "";

    @Override
    boolean run() {
      Daemons daemon = agent.isEmpty() ? daemons().withSounds() : daemons().preferringSoundd();
      UnassignRequest request = UnassignRequest.newBuilder().setName(name).setAgent(agent).build();
      Unassignment done = daemon.control(control -> control.unassign(request));

      ReportRow row =
          new ReportRow()
              .with("name", done.getName())
              .with("restored", done.getRestoredList())
              .with("backups", done.getBackupsList())
              .say("unassigned " + done.getName() + (agent.isEmpty() ? "" : " on " + agent));
      done.getBackupsList().forEach(backup -> row.say("kept its sound as " + backup));
      done.getRestoredList().forEach(file -> row.say("brought back " + file));
      print(row);
      return true;
    }
  }
}
