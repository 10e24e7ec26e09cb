package belfry.bellctl.commands;

import belfry.agent.speaker.link.Discovery;
import belfry.agent.speaker.link.KnownDaemons;
import belfry.bellctl.client.ReportRow;
import belfry.common.Failure;
import belfry.v1.AgentInfo;
import belfry.v1.ListAgentsRequest;
import belfry.v1.ListInvitationsRequest;
import belfry.v1.ListSoundsRequest;
import belfry.v1.RenameRequest;
import belfry.v1.RevokeRequest;
import belfry.v1.SoundInfo;
import belfry.v1.SoundList;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that find a room's daemon, and keep its list of agents. */
public final class RoomCommands {
  private static final int DISCOVER_MILLIS = 2000;

  private RoomCommands() {}

  @Command(description = "List the daemons that announce themselves on this network.")
  public static final class Discover extends Subcommand {
    @Override
    boolean run() {
      Set<String> paired = new KnownDaemons().fingerprints();
      try (Discovery discovery = new Discovery()) {
        Discovery.worthShowing(discovery.listen(DISCOVER_MILLIS, any -> false))
            .forEach(
                found -> print(RoomReports.found(found, paired.contains(found.fingerprint()))));
        return true;
      } catch (IOException e) {
        throw Failure.of("cannot look for daemons", e);
      }
    }
  }

  @Command(description = "List the paired agents and the connected ones.")
  public static final class Agents extends Subcommand {
    @Override
    boolean run() {
      daemons()
          .preferringSoundd()
          .control(daemon -> daemon.listAgents(ListAgentsRequest.getDefaultInstance()))
          .getAgentsList()
          .forEach(agent -> print(RoomReports.agent(agent)));
      return true;
    }
  }

  @Command(description = "List the codes and fleet tokens that are still valid.")
  public static final class Invitations extends Subcommand {
    @Override
    boolean run() {
      daemons()
          .preferringSoundd()
          .control(daemon -> daemon.listInvitations(ListInvitationsRequest.getDefaultInstance()))
          .getInvitationsList()
          .forEach(invitation -> print(RoomReports.invitation(invitation)));
      return true;
    }
  }

  @Command(description = "Give a paired agent another name.")
  public static final class Rename extends Subcommand {
    @Parameters(index = "0", paramLabel = "OLD")
    private String name = "";

    @Parameters(index = "1", paramLabel = "NEW")
    private String newName = "";

    @Option(
        names = "--replace",
        description = "revoke the agent that is named NEW, and take its settings and sounds")
    private boolean replace;

    @Override
    boolean run() {
      RenameRequest request =
          RenameRequest.newBuilder().setName(name).setNewName(newName).setReplace(replace).build();
      AgentInfo agent = daemons().changeRoom(daemon -> daemon.rename(request));
      print(new ReportRow().with("name", agent.getName()).say(name + " is now " + agent.getName()));
      mentionSounds(agent.getName());
      return true;
    }

    /** Sounds stay with a name, so the agent may now play an earlier machine's, and not its own. */
    private void mentionSounds(String now) {
      SoundList all =
          daemons()
              .preferringSoundd()
              .control(daemon -> daemon.listSounds(ListSoundsRequest.getDefaultInstance()));
      String playing = soundsOf(now, all);
      if (!playing.isEmpty()) {
        print(
            new ReportRow()
                .say("it plays the sounds that are assigned to " + now + ": " + playing));
      }
      String left = name.equalsIgnoreCase(now) ? "" : soundsOf(name, all);
      if (!left.isEmpty()) {
        print(new ReportRow().say("the sounds of " + name + " no longer play: " + left));
        print(new ReportRow().say("to use one, run bellctl assign --agent " + now + " NAME SOUND"));
      }
    }

    /** A file that was put in an agent's subdirectory by hand is listed as {@code AGENT/FILE}. */
    private static String soundsOf(String agent, SoundList all) {
      Stream<String> assignments =
          all.getAssignmentsList().stream()
              .filter(assigned -> assigned.getAgent().equalsIgnoreCase(agent))
              .map(assigned -> assigned.getSound() + " for " + assigned.getName());
      Stream<String> files =
          all.getSoundsList().stream()
              .map(SoundInfo::getName)
              .filter(file -> file.regionMatches(true, 0, agent + "/", 0, agent.length() + 1));
      return Stream.concat(assignments, files).collect(Collectors.joining(", "));
    }
  }

  @Command(description = "Forget a paired agent, and end its streams.")
  public static final class Revoke extends Subcommand {
    @Parameters(paramLabel = "NAME", arity = "0..1")
    private String name = "";

    @Option(names = "--invitations", description = "withdraw every code and fleet token instead")
    private boolean invitations;

    @Option(names = "--invitation", paramLabel = "ID", description = "withdraw that one instead")
    private String invitation = "";

    @Override
    boolean run() {
      RevokeRequest request = request();
      daemons().changeRoom(daemon -> daemon.revoke(request));
      return true;
    }

    private RevokeRequest request() {
      List<RevokeRequest> asked = new ArrayList<>();
      if (!name.isEmpty()) {
        asked.add(RevokeRequest.newBuilder().setName(name).build());
      }
      if (!invitation.isEmpty()) {
        asked.add(RevokeRequest.newBuilder().setInvitation(invitation).build());
      }
      if (invitations) {
        asked.add(RevokeRequest.newBuilder().setInvitations(true).build());
      }
      if (asked.size() != 1) {
        throw Failure.usage(
            "expected revoke NAME, revoke --invitation ID, or revoke --invitations");
      }
      return asked.get(0);
    }
  }
}
