package belfry.soundd.web;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.soundd.LocalDaemon;
import belfry.soundd.Samples;
import belfry.soundd.mix.Clip;
import belfry.v1.AssignRequest;
import belfry.v1.BellEvent;
import belfry.v1.Fate;
import belfry.v1.ListAgentsRequest;
import belfry.v1.MuteRequest;
import belfry.v1.UnmuteRequest;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What the daemon tells a page about the room, and what the page's commands do. */
class PageRoomTest extends WithPage {
  @Test
  void bellIsShownWithWhyItWasSilent() throws Exception {
    serve();
    FakePage page = open(link()).send("{type: mute, machine: ''}");
    assertThat(page.next("master").getAsJsonObject().get("muted").getAsBoolean()).isTrue();

    daemon.ring(
        BellEvent.newBuilder()
            .setAgentHost("tower")
            .setCommand("make")
            .setKind("failed")
            .setDir("api")
            .setExitStatus(2)
            .setPlace("tmux work:1"));

    assertThat(fields(firstRow(page.next("bells")), "phrase", "where", "result"))
        .containsExactly(
            "make failed in api", "tower · tmux work:1 · exit status 2", "dropped: muted");
  }

  @Test
  void pageThatOpensLaterIsSentTheHistory() throws Exception {
    serve();
    daemon.ring(BellEvent.newBuilder().setCommand("make"));

    assertThat(fields(firstRow(open(link()).next("history")), "phrase", "played"))
        .containsExactly("make", "true");
  }

  @Test
  void machineIsFoundAmongMany() throws Exception {
    serve();
    for (int number = 0; number < 30; number++) {
      daemon.ring(BellEvent.newBuilder().setAgentHost("pc" + number).setGain(0));
    }
    FakePage page = open(link());

    JsonObject all = page.send(FakePage.SHOW).next("machines").getAsJsonObject();
    JsonElement found = page.send(FakePage.show("PC29")).next("machines");

    assertThat(List.of(all.get("total").getAsInt(), all.getAsJsonArray("rows").size()))
        .containsExactly(30, 25);
    assertThat(fields(found.getAsJsonObject(), "matching")).containsExactly("1");
    assertThat(fields(firstRow(found), "name")).containsExactly("pc29");
  }

  @Test
  void machinesAreInTheOrderOfTheirNumbersAndShareAScale() throws Exception {
    serve();
    for (String host : List.of("pc10", "PC3", "pc10")) {
      daemon.ring(BellEvent.newBuilder().setAgentHost(host).setGain(0));
    }
    daemon.ring(BellEvent.newBuilder().setAgentHost("a-sample").setSample(true).setGain(0));

    JsonObject machines = open(link()).send(FakePage.SHOW).next("machines").getAsJsonObject();

    List<JsonObject> rows =
        machines.getAsJsonArray("rows").asList().stream()
            .map(JsonElement::getAsJsonObject)
            .toList();
    assertThat(rows)
        .extracting(row -> row.get("name").getAsString())
        .containsExactly("PC3", "pc10");
    assertThat(rows.get(0).get("roomsPeak")).isEqualTo(rows.get(1).get("roomsPeak"));
  }

  @Test
  void countsOfTheLastHourOutlastARestart() throws Exception {
    daemon.start("--keep-history", "1d");
    daemon.ring(BellEvent.newBuilder().setAgentHost("tower").setGain(0));
    daemon.ring(BellEvent.newBuilder().setAgentHost("a-sample").setSample(true).setGain(0));
    daemon.ring(BellEvent.newBuilder().setAgentHost("tower").setGain(0));
    daemon.stop();
    daemon.start("--keep-history", "1d");

    ListAgentsRequest request = ListAgentsRequest.newBuilder().setByMinute(true).build();
    LocalDaemon.await(
        "the count",
        () ->
            daemon.control().listAgents(request).getAgentsList().stream()
                .map(agent -> agent.getName() + " " + agent.getBellsLastHour())
                .toList()
                .equals(List.of("unpaired:tower 2")));
  }

  @Test
  void roomsMuteOutlastsARestartUntilItIsEnded() throws Exception {
    daemon.start();
    daemon.control().mute(MuteRequest.newBuilder().setSeconds(600).setSpareKeyboard(true).build());
    daemon.stop();
    daemon.start();
    assertThat(daemon.status().getMuteSecondsLeft()).isBetween(500L, 600L);
    assertThat(daemon.status().getMuteSparesKeyboard()).isTrue();

    daemon.control().unmute(UnmuteRequest.getDefaultInstance());
    daemon.stop();
    daemon.start();
    assertThat(daemon.status().getMuted()).isFalse();
  }

  @Test
  void assignedSoundPlaysForItsName() throws Exception {
    Samples.writeTone(daemon.sounds().resolve("chime.wav"), 900);
    serve();

    FakePage page = open(link()).send("{type: assign, machine: '', sound: 'chime.wav', name: vim}");

    assertThat(page.next("notice").toString()).contains("Assigned chime.wav to vim. Sample played");
    assertThat(daemon.ring(BellEvent.newBuilder().setCommand("vim")).getSound())
        .isEqualTo("vim.wav");
  }

  @Test
  void tryingADamagedFileFailsAndPlaysNothing() throws Exception {
    daemon.write(".xbells/torn.wav", "RIFF");
    serve();

    FakePage page = open(link()).send("{type: try, machine: '', sound: 'torn.wav'}");

    assertThat(page.next("notice").toString()).contains("torn.wav", "\"failed\":true");
    assertThat(daemon.status().getBellsList()).allMatch(fate -> fate.getCount() == 0);
  }

  @Test
  void themesSoundThatAFileHidesIsNotOffered() throws Exception {
    daemon.set("XDG_DATA_DIRS", "/usr/share");
    Samples.writeTone(daemon.sounds().resolve("Bell.wav"), 900);
    serve();
    daemon
        .control()
        .assign(AssignRequest.newBuilder().setName("camera-shutter").setSound("complete").build());

    assertThat(open(link()).send(FakePage.SHOW).next("sounds").toString())
        .contains("Bell.wav", "\"complete\"")
        .doesNotContain("\"bell\"", "\"name\":\"camera-shutter\"");
  }

  @Test
  void listeningPageIsToldThatItHasTheSound() throws Exception {
    serve();

    FakePage page = open(link()).send("{type: listen, on: true}");

    LocalDaemon.await(
        "the sound", () -> page.next("master").getAsJsonObject().get("onPages").getAsBoolean());
    assertThat(daemon.status().getWeb().getListening()).isOne();
  }

  @Test
  void listeningPageGetsEveryFrameOfALongBell() throws Exception {
    Samples.writeTone(daemon.sounds().resolve("default.au"), 600, 0.5, 0, 1000);
    serve();
    FakePage page = open(link()).send("{type: listen, on: true}");
    LocalDaemon.await("the page", () -> daemon.status().getOutput().equals("the web page"));

    assertThat(daemon.ring(BellEvent.newBuilder()).getFate()).isEqualTo(Fate.FATE_PLAYED);

    long frames = 0;
    while (frames < 999 * Clip.FRAMES_PER_MILLI) {
      FakePage.Piece piece = requireNonNull(page.pieces.poll(30, SECONDS), "no more sound");
      // A piece leaves out silence at its end, which here is at most one zero crossing.
      assertThat(piece.offset()).isBetween(frames, frames + 1);
      frames = piece.offset() + piece.frames();
    }
  }

  @Test
  void quietRoomSendsOnlyHeartbeats() throws Exception {
    serve();
    daemon.ring(BellEvent.newBuilder());
    FakePage page = open(link()).send("{type: listen, on: true}");
    LocalDaemon.await("the page", () -> daemon.status().getOutput().equals("the web page"));
    page.next("jobs");
    page.send(FakePage.SHOW).next("fault");

    page.awaitMoreBeats(3);

    assertThat(page.messages).isEmpty();
    assertThat(page.pieces).isEmpty();
  }

  private static JsonObject firstRow(JsonElement list) {
    return list.getAsJsonObject().getAsJsonArray("rows").get(0).getAsJsonObject();
  }

  private static List<String> fields(JsonObject object, String... names) {
    return Stream.of(names).map(name -> object.get(name).getAsString()).toList();
  }
}
