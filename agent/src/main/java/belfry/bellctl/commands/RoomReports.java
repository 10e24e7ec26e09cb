package belfry.bellctl.commands;

import belfry.agent.speaker.link.Discovery;
import belfry.agent.speaker.link.Keyring;
import belfry.bellctl.client.ReportRow;
import belfry.common.options.Durations;
import belfry.common.paths.Address;
import belfry.v1.AgentInfo;
import belfry.v1.Invitation;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;

/** A room's agents, invitations and daemons, as words and as JSON. */
final class RoomReports {
  private RoomReports() {}

  /** An agent has one display in its list for each stream that it has open. */
  static ReportRow agent(AgentInfo agent) {
    boolean connected = agent.getDisplaysCount() > 0;
    String key = agent.getFingerprint();
    long seen = agent.getLastSeenUnixMillis();
    int volume = agent.hasVolume() ? agent.getVolume() : 100;
    List<String> facts =
        List.of(
            connected
                ? ("connected " + String.join(" ", agent.getDisplaysList())).strip()
                : "not connected",
            connected || seen == 0 ? "" : "last seen " + BellReports.localTime(seen),
            agent.getBellsLastHour() + " bells in the last hour",
            agent.getMuted() ? StatusReport.muted(agent.getMuteSecondsLeft()) : "",
            "volume " + volume,
            agent.getAddress(),
            agent.getVersion().isEmpty() ? "" : "version " + agent.getVersion());
    return new ReportRow()
        .with("name", agent.getName())
        .with("paired", !key.isEmpty())
        .with("fingerprint", key)
        .with("connected", connected)
        .with("displays", agent.getDisplaysList())
        .with("address", agent.getAddress())
        .with("version", agent.getVersion())
        .with("last_seen", seen == 0 ? "" : Instant.ofEpochMilli(seen).toString())
        .with("volume", volume)
        .with("muted", agent.getMuted())
        .with("mute_seconds_left", agent.getMuteSecondsLeft())
        .with("bells_last_hour", agent.getBellsLastHour())
        .say(
            String.format(
                "%-24s %-16.16s %s",
                agent.getName(),
                key.isEmpty() ? "-" : key,
                facts.stream().filter(fact -> !fact.isEmpty()).collect(Collectors.joining(", "))));
  }

  static ReportRow invitation(Invitation invitation) {
    String kind = invitation.getFleet() ? "token" : "code";
    return new ReportRow()
        .with("id", invitation.getId())
        .with("kind", kind)
        .with("valid_seconds", invitation.getValidSeconds())
        .say(
            invitation.getId()
                + "  "
                + kind
                + ", valid for "
                + Durations.text(invitation.getValidSeconds()));
  }

  static ReportRow agentMute(AgentInfo agent) {
    return new ReportRow()
        .with("name", agent.getName())
        .with("muted", agent.getMuted())
        .with("mute_seconds_left", agent.getMuteSecondsLeft())
        .say(
            agent.getName()
                + " "
                + (agent.getMuted()
                    ? StatusReport.muted(agent.getMuteSecondsLeft())
                    : "not muted"));
  }

  /** Anyone can announce any fingerprint, so the words say only that a known one is claimed. */
  static ReportRow found(Discovery.Found found, boolean known) {
    return new ReportRow()
        .with("name", found.name())
        .with("host", found.host())
        .with("address", found.address().toString())
        .with("fingerprint", found.fingerprint())
        .with("paired", known)
        .say(
            String.format(
                "%-28s %-36s %-16.16s %s",
                found.name(),
                found.address(),
                found.fingerprint(),
                known ? "claims a paired key" : "not paired"));
  }

  /** Tells the user what to run on the machine that is to be paired. */
  static ReportRow newCode(Invitation code) {
    return newInvitation(code)
        .with("code", code.getCode())
        .say("On the other machine, within " + Durations.text(code.getValidSeconds()) + ", run:")
        .say("  bellctl pair " + addressToGive(code) + " " + code.getCode());
  }

  /** The token is a secret that lasts, so it is only in the file and never printed. */
  static ReportRow newToken(Invitation token, Path file) {
    String limit = Durations.text(token.getValidSeconds());
    return newInvitation(token)
        .with("token_file", file.toString())
        .say(
            "Copy "
                + file
                + " to each machine and, within "
                + limit
                + ", run there, for all its users:")
        .say("  sudo bellctl pair --system " + addressToGive(token) + " --token " + file)
        .say("or for one agent:")
        .say("  xbelld -server " + addressToGive(token) + " -token " + file);
  }

  /** {@code asked} is the address as the user gave it, which may be {@code auto}. */
  static ReportRow paired(Keyring.Paired paired, Address asked, boolean wholeMachine) {
    String next =
        wholeMachine
            ? "Every login on this machine will ring " + paired.address() + "."
            : "Now run: xbelld -server " + asked;
    return new ReportRow()
        .with("address", paired.address().toString())
        .with("name", paired.name())
        .say("Paired as " + paired.name() + ". " + next);
  }

  private static ReportRow newInvitation(Invitation invitation) {
    ReportRow row =
        new ReportRow()
            .with("address", invitation.getAddress())
            .with("id", invitation.getId())
            .with("valid_seconds", invitation.getValidSeconds());
    if (invitation.getAnnounced()) {
      row.say(
          "A machine without Avahi needs "
              + invitation.getAddress()
              + ", or its address, in place of auto.");
    }
    return row;
  }

  /** Avahi finds an announced daemon by its key, even where its host's name does not resolve. */
  private static String addressToGive(Invitation invitation) {
    return invitation.getAnnounced() ? Address.AUTO.toString() : invitation.getAddress();
  }
}
