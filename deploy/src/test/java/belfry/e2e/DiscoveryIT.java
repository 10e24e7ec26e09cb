package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.Lan;
import belfry.rig.Monitor;
import belfry.rig.XlibClient;
import com.google.gson.JsonObject;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A speaker is found by its key, on a bridge of network namespaces with a real Avahi in each. */
@Tag("slow")
class DiscoveryIT extends EndToEnd {
  private final Lan lan = new Lan(rig);
  private final Lan.Machine speaker = lan.add("speaker", 1);
  private final Lan.Machine pc = lan.add("pc", 2);

  @Alone
  @Test
  void speakerIsFoundByItsKeyAtEachAddressPastAStranger() {
    Monitor heard = desktop();
    rig.tone("../speaker/.xbells/default.wav", 700, 100);
    Lan.Machine stranger = lan.add("stranger", 3);
    Stream.of(speaker, pc, stranger).forEach(lan::startAvahi);
    Child daemon = lan.startSpeaker(speaker);
    Await.until(
        "the announcement", () -> on(pc, "bellctl", "discover").contains("10.78.0.1:16007"));
    JsonObject real = json(on(pc, "bellctl", "discover", "--json")).get(0);
    Child impostor =
        rig.soundd(stranger.command(), "--listen", "0.0.0.0", "--output", "null", "--announce=off");
    announce(stranger, real.get("name").getAsString(), real.get("fingerprint").getAsString());
    Await.until("the stranger", () -> on(pc, "bellctl", "discover").contains("10.78.0.3"));

    assertThat(on(pc, "bellctl", "pair", code(), "--name", "pc")).contains("-server auto");
    Child agent = rig.xbelld(pc.command(), "-server", "auto");
    XlibClient client = rig.client();
    for (int address : new int[] {1, 9}) {
      if (address != 1) {
        lan.move(speaker, address);
        awaitLink(client, false);
      }
      awaitLink(client, true);
      client.bell(0);
      heard.next().assertTone(700, DEFAULT_LEVEL, 100);
    }
    assertThat(impostor.output()).as("it got no call at all").hasLineCount(1);
    assertThat(daemon.output()).contains("enrolled pc", "10.78.0.2");
    Await.until("the browsing to end", () -> agent.isAlive() && busClients(pc) == 2);
  }

  @Test
  void missingAvahiIsNamedAtBothEnds() {
    rig.soundd(speaker.command(), "--listen", "0.0.0.0", "--output", "null");
    assertThat(rig.start(speaker.command(), "bellctl", "doctor").fullOutput())
        .contains("avahi-daemon");
    assertThat(rig.start(pc.command(), "bellctl", "pair", code()).fail(1)).contains("avahi-daemon");
  }

  /** Avahi comes only after the daemon has started. The agent enrols with no address. */
  @Test
  void lastAddressThatAvahiGaveServesWithoutIt() {
    rig.xvfb();
    rig.soundd(speaker.command(), "--listen", "0.0.0.0", "--output", "null");
    lan.startAvahi(speaker);
    Child avahi = lan.startAvahi(pc);
    on(speaker, "bellctl", "pair", "--token", "fleet.token");
    XlibClient client = rig.client();
    try (Child agent = rig.xbelld(pc.command(), "-server", "auto", "-token", "fleet.token")) {
      awaitLink(client, true);
      lan.move(speaker, 7);
      agent.await("no answer");
      Await.until(
          "the new address",
          () ->
              rig.start("cat", "pc/.local/state/belfry/addresses")
                  .fullOutput()
                  .contains("10.78.0.7"));
    }
    avahi.close();
    Child agent = rig.xbelld(pc.command(), "-server", "auto");
    awaitLink(client, true);
    client.bell(0);
    agent.await("played");
    assertThat(rig.start(pc.command(), "bellctl", "doctor").fullOutput())
        .contains("avahi-daemon", "takes bells");
    assertThat(on(pc, "bellctl", "--server", "10.78.0.7", "ring"))
        .as("a known key at a new address")
        .contains("played");
  }

  @Test
  void commandThatPairPrintsGivesAMachineWithAvahiAloneItsRing() {
    Stream.of(speaker, pc).forEach(lan::startAvahi);
    rig.soundd(speaker.command(), "--listen", "0.0.0.0", "--output", "null");
    Await.until("the announcement", () -> on(pc, "bellctl", "discover").contains("10.78.0.1"));
    on(
        pc,
        "sh",
        "-c",
        on(speaker, "bellctl", "pair").lines().reduce((before, last) -> last).orElseThrow());
    assertThat(on(pc, "bellctl", "ring")).contains("played");
  }

  @Test
  void avahiThatForbidsPublishingIsNotCalledAbsent() {
    lan.startAvahi(speaker, "[publish]\ndisable-user-service-publishing=yes");
    rig.soundd(speaker.command(), "--listen", "0.0.0.0", "--output", "null");
    Await.until(
        "the doctor's word",
        () ->
            rig.start(speaker.command(), "bellctl", "doctor")
                .fullOutput()
                .contains("Avahi forbids publishing"));
  }

  @Test
  void daemonKeepsItsNameThroughATimeInWhichItMayNotPublish() {
    try (Child forbidding = lan.startAvahi(speaker, "[publish]\ndisable-publishing=yes")) {
      rig.soundd(speaker.command(), "--listen", "0.0.0.0", "--output", "null");
      Await.until(
          () -> "a refusal by " + forbidding,
          () -> rig.start(speaker.command(), "bellctl", "doctor").fullOutput().contains("forbids"));
    }
    lan.startAvahi(speaker);
    Await.until(
        "the daemon",
        () ->
            rig.start(speaker.command(), "bellctl", "discover").fullOutput().contains("Belfry on"));
    assertThat(on(speaker, "bellctl", "discover")).doesNotContain("#");
  }

  private void announce(Lan.Machine machine, String name, String fingerprint) {
    rig.start(
            machine.command(),
            "avahi-publish",
            "-s",
            name,
            "_belfry._tcp",
            "16007",
            "fp=" + fingerprint)
        .await("Established");
  }

  /** With the one that asks. */
  private long busClients(Lan.Machine machine) {
    return on(
            machine,
            "dbus-send",
            "--system",
            "--print-reply",
            "--dest=org.freedesktop.DBus",
            "/",
            "org.freedesktop.DBus.ListNames")
        .lines()
        .filter(line -> line.contains("\":1."))
        .count();
  }

  private String code() {
    return json(on(speaker, "bellctl", "pair", "--json")).get(0).get("code").getAsString();
  }

  private String on(Lan.Machine machine, String... command) {
    return rig.start(machine.command(), command).succeed();
  }
}
