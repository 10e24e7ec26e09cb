package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.XlibClient;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every bell is heard once, and laid at the right program's door. */
class AttributionIT extends EndToEnd {
  private static final int FILLING_BELLS = 400;

  @ParameterizedTest
  @ValueSource(strings = {"twm", "openbox"})
  void coreBellFindsItsClassUnderAReparentingWindowManager(String manager) {
    Child agent = quietAgent();
    rig.write(
        ".twmrc",
        "RandomPlacement\n"
            + Stream.of("Title", "Menu", "Icon", "Resize", "IconManager")
                .map(part -> part + "Font \"fixed\"\n")
                .collect(Collectors.joining()));
    XlibClient client = rig.client("Framed");
    // Openbox finds its theme there.
    rig.start("XDG_DATA_DIRS=/usr/share", manager);
    Await.until(
        "a frame",
        () ->
            !rig.run("xwininfo", "-tree", "-id", Long.toString(client.window()))
                .matches("(?s).*Parent window id: \\S+ \\(the root window\\).*"));
    client.bell(0);
    agent.await("Framed (pid");
  }

  @Test
  void clientWithNoWindowIsKnownByItsProgramName() {
    rig.tone("java.wav", 500, 50);
    Child agent = quietAgent();
    rig.client().bell(0);
    agent.await("java (pid " + ProcessHandle.current().pid()).await("played java.wav");
  }

  @Test
  void eachInterleavedBellIsHeardOnceUnderItsOwner() {
    Child agent = quietAgent();
    XlibClient loud = rig.client("Loud");
    XlibClient soft = rig.client("Soft");
    for (int i = 0; i < 100; i++) {
      loud.bell(100);
      soft.bell(-80);
    }
    loud.sync();
    soft.sync().namedBell("Last", 0);

    agent.await("rang Last").await(" rang ", 201);
    assertThat(agent.output().lines().filter(line -> line.matches(".*Loud .* at 100%.*")))
        .hasSize(100);
    assertThat(agent.output().lines().filter(line -> line.matches(".*Soft .* at 10%.*")))
        .hasSize(100);
    assertThat(agent.count(" rang ")).isEqualTo(201);
  }

  @Alone
  @ParameterizedTest
  @ValueSource(ints = {300, 20_000})
  void burstThatFillsTheAgentsSocketsKeepsItsOwners(int bells) {
    Child agent = quietAgent();
    XlibClient loud = rig.client("Loud");
    XlibClient quiet = rig.client("Quiet");
    fillRecordsSocketOfStopped(agent, loud, FILLING_BELLS);
    loud.bells(bells, 0);
    quiet.bell(0);
    loud.sync();
    quiet.sync();
    agent.signal("CONT");
    agent.await(" rang ", FILLING_BELLS + bells + 1);
    assertThat(agent.count("Loud (")).isEqualTo(FILLING_BELLS + bells);
    assertThat(agent.count("Quiet (")).isOne();
    quiet.forcedBell(100);
    agent.await("at 100%: played");
  }

  /** X.Org's flush goes wrong if the last requests overflow a backlog that can then be sent. */
  @Test
  void serverDoesNotHangWhenTheAgentCatchesUp() {
    Child server = rig.xvfb();
    Child agent = quietAgent();
    // Not the rig's to close, since Xlib would wait for a hung server for ever.
    XlibClient client = new XlibClient(rig.display());
    for (int round = 1; round <= 20; round++) {
      fillRecordsSocketOfStopped(agent, client, FILLING_BELLS + 12 * round);
      server.signal("STOP");
      for (int i = 0; i < 30; i++) {
        client.forcedBell(0);
      }
      agent.signal("CONT");
      Await.pace(50);
      server.signal("CONT");
      Await.pace(50);
      client.bell(100);
      agent.await("at 100%", round);
    }
    assertThat(agent.count("at 100%")).isEqualTo(20);
    client.close();
  }

  @Test
  void classDiesWithItsClientThoughTheIdIsReused() {
    Child agent = quietAgent();
    Set<Long> windowIds = new HashSet<>();
    for (int i = 0; i < 6; i++) {
      try (XlibClient client = rig.client("App" + i)) {
        windowIds.add(client.window());
        client.bell(0);
        agent.await("App" + i + " (");
      }
    }
    assertThat(windowIds).as("some id was reused").hasSizeLessThan(6);
  }

  @Test
  void clientThatExitsAtOnceStillSounds() {
    Child agent = quietAgent();
    rig.run("xkbbell");
    agent.await("played built-in");
  }

  @Test
  void refusedRequestsAreNoBells() {
    Child agent = quietAgent();
    XlibClient clumsy = rig.client("Clumsy");
    clumsy.bell(120);
    clumsy.namedBell("", 0x123456);
    clumsy.sync();
    rig.client("Careful").bell(0);
    assertThat(agent.await("Careful (").count(" rang ")).isOne();
  }

  @Test
  void bellOnAWindowThatVanishesIsHeardOnce() {
    Child agent = quietAgent();
    XlibClient clumsy = rig.client("Clumsy");
    clumsy.bellOnVanishingWindow();
    clumsy.eventOnlyBell("Unheard");
    clumsy.namedBell("Last", 0);
    assertThat(agent.await("rang Last").await(" rang ", 2).count(" rang ")).isEqualTo(2);
  }

  @Test
  void floodOfRefusedRequestsHidesNoLaterBell() {
    Child agent = quietAgent();
    XlibClient clumsy = rig.client("Clumsy");
    for (int i = 0; i < 10_000; i++) {
      clumsy.namedBell("", 0x123456);
    }
    clumsy.sync();
    rig.client("Careful").forcedBell(0);
    agent.await("Careful (");
    assertThat(agent.count(" rang ")).isOne();
  }

  @Test
  void withoutRecordABellResolvesByWhatItsEventCarries() {
    rig.xvfb("-extension", "RECORD");
    for (String name : List.of("App", "Ding", "default")) {
      rig.tone(name + ".wav", 500, 20);
    }
    Child agent = quietAgent();
    XlibClient client = rig.client("App");
    client.namedBell("Ding", client.window());
    agent.await("played App.wav");
    client.namedBell("Ding", 0);
    agent.await("played Ding.wav");
    client.bell(0);
    agent.await("played default.wav");
    assertThat(agent.count("no RECORD")).isOne();
  }

  @Test
  void namesFromClientsAreNeitherPathsNorTerminalCommands() {
    rig.tone("../secret.wav", 500, 20);
    Child agent = quietAgent();
    rig.client("../secret").namedBell("a\u001b[2J\nb", 0);
    agent.await("rang a\\x1b[2J\\x0ab at 50%: played built-in");
  }

  /** Forced bells raise no event, so RECORD's socket is the first to fill. */
  private static void fillRecordsSocketOfStopped(Child agent, XlibClient client, int bells) {
    agent.signal("STOP");
    for (int i = 0; i < bells; i++) {
      client.forcedBell(0);
      client.sync();
    }
  }

  @Test
  void titlesOfAnyEncodingAreRead() {
    quietAgent();
    List<String> titles = List.of("Сборка — готово", "é Łódź αβ 日本語 한국 🔔");
    for (int i = 0; i < titles.size(); i++) {
      XlibClient client = rig.client("App");
      rig.run(
          "LC_ALL=C.UTF-8",
          "xprop",
          "-id",
          Long.toString(client.window()),
          "-f",
          "WM_NAME",
          "8t",
          "-set",
          "WM_NAME",
          titles.get(i));
      client.bell(0);
      assertThat(fields(entry(i + 1), "title")).containsExactly(titles.get(i));
    }
  }

  @Test
  void longTitleIsNeverCutInACharacter() {
    quietAgent();
    rig.client("Long").set("_NET_WM_NAME", "日".repeat(400)).bell(0);
    assertThat(fields(entry(1), "title")).containsExactly("日".repeat(341));
  }
}
