package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.posix.Posix;
import belfry.rig.Child;
import belfry.rig.Monitor;
import belfry.rig.XlibClient;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The agent's own sockets, its file of flags, and its life without a display or a daemon. */
class SeatIT extends EndToEnd {
  @Test
  void thinClientHasItsOwnStatus() {
    String address = loopback();
    rig.soundd("--listen", address, "--output", "null");
    Child agent = rig.xbelld("-nodisplay", "-server", address);
    assertThat(rig.run("bellctl", "status")).contains("soundd at " + address, "pid " + agent.pid());
  }

  @Test
  void thinClientsMuteHoldsOnlyItsOwnBells() {
    rig.xvfb();
    String address = loopback();
    Child daemon = rig.soundd("--listen", address, "--output", "null");
    rig.xbelld("-server", address);
    XlibClient client = rig.client("App");

    rig.run("bellctl", "mute", "--seat");
    client.bell(0);
    assertThat(fields(entry(1), "class", "fate")).containsExactly("App", "muted");
    assertThat(client.isServerBeepOn()).isFalse();
    assertThat(rig.run("bellctl", "--server", address, "ring", "Other")).contains("played");
    assertThat(rig.start("bellctl", "doctor").fail(1)).contains("this seat is muted");

    rig.run("bellctl", "unmute");
    rig.run("belfry-ring", "--class", "Script", "--title", "private");
    daemon.await("Script (");
    assertThat(rig.run("bellctl", "--server", address, "history")).doesNotContain("App", "private");
  }

  @ParameterizedTest
  @ValueSource(strings = {"+fallback", "-fallback"})
  @Tag("slow")
  void plainMuteReachesTheUsersOwnSounddToo(String fallback) {
    String address = loopback();
    rig.soundd("--listen", address, "--output", "null");
    rig.xbelld("-nodisplay", "-server", address, fallback);
    assertThat(rig.run("bellctl", "mute")).isEqualTo("muted: this seat and your soundd\n");
    assertThat(rig.run("bellctl", "--server", address, "ring")).contains("muted");
    assertThat(rig.run("bellctl", "unmute")).contains("your soundd");
    assertThat(rig.run("bellctl", "--server", address, "ring")).contains("played");
  }

  @ParameterizedTest
  @ValueSource(strings = {"status", "history"})
  @Tag("slow")
  void reportOfASeatSaysHowToAskTheSounddBesideIt(String command) {
    String address = loopback();
    rig.soundd("--listen", address, "--output", "null");
    rig.xbelld("-nodisplay", "-server", address);
    rig.run("bellctl", "--server", address, "ring", "Other");
    String advice =
        rig.run("bellctl", command).replaceFirst("(?s).*soundd runs here too; see ", "");
    assertThat(rig.run("sh", "-c", advice)).containsAnyOf("1 connected", "Other");
    assertThat(rig.run("bellctl", command, "--json")).doesNotContain("runs here");
  }

  @Test
  void plainMuteLeavesASounddBesideAnAgentThatPlaysForItself() {
    String address = loopback();
    rig.soundd("--listen", address, "--output", "null");
    rig.xbelld("-nodisplay", "-output", "null");
    assertThat(rig.run("bellctl", "mute")).isEqualTo("muted\n");
    assertThat(rig.run("bellctl", "--server", address, "ring")).contains("played");
  }

  @ParameterizedTest
  @ValueSource(strings = {"+nodisplay", "-nodisplay"})
  void onlyReplaceTakesTheSeatOfARunningAgent(String flag) {
    Child first = quietAgent(flag);
    assertThat(rig.start("xbelld", flag).fail(1)).contains("already running", "-replace");
    Child second = quietAgent(flag, "-replace");
    first.succeed();
    rig.run("belfry-ring");
    second.await("played");
  }

  @ParameterizedTest
  @ValueSource(strings = {"+nodisplay", "-nodisplay"})
  void stopEndsTheRunningAgent(String flag) {
    Child agent = quietAgent(flag);
    rig.run("bellctl", "stop");
    agent.succeed();
    assertThat(rig.start("bellctl", "stop").fail(1)).contains("no agent is running");
  }

  /** The lock is held as it is by an agent that has yet to bind its socket. */
  @Test
  void agentLeavesTheFirstSocketToOneThatStartedWithIt() throws IOException {
    Path lock = rig.write("run/belfry/agent." + Posix.hostName() + ".lock", "");
    rig.own(FileChannel.open(lock, StandardOpenOption.WRITE)).lock();
    Child agent = rig.xbelld("-nodisplay", "-output", "null");
    assertThat(rig.home.resolve("run/belfry/agent.ring")).doesNotExist();
    rig.run("belfry-ring");
    agent.await("played");
  }

  @Alone
  @Test
  void flagBeatsResourceWhichBeatsTheFile() {
    Monitor speaker = desktop();
    rig.tone("default.wav", 500, 100);
    Path file =
        rig.write(
            ".config/belfry/xbelld.conf",
            "\ufeff# mine\r\n\r\nVolume = -20\r\nverbose\r\n-nofork\r\n");
    Child agent = rig.start("xbelld").await("listening to");
    XlibClient client = rig.client();
    client.bell(0);
    speaker.next().assertTone(500, 0.1, 100);
    rig.write(".Xdefaults", "XBellD.volume: -40\n");
    rig.run("bellctl", "reload");
    client.bell(0);
    speaker.next().assertTone(500, 0.2, 100);
    rig.xbelld("-replace", "-volume", "-60");
    agent.succeed();
    client.bell(0);
    speaker.next().assertTone(500, 0.3, 100);
    rig.write(".config/belfry/xbelld.conf", "\nvolumes = 3");
    assertThat(rig.start("xbelld").fail(2)).contains(file + ":2: unknown option \"volumes\"");
  }

  @Test
  void agentThatOnlyFlashesLoadsNoDaemon() {
    rig.xvfb();
    rig.environment.put("BELFRY_JAVA_OPTIONS", "-Xlog:class+load:file=classes.log");
    Child agent = rig.xbelld("-flash", "-volume", "0");
    XlibClient client = rig.client("App");
    client.bell(0);
    assertThat(agent.await(" rang ").output()).hasLineCount(2);
    assertThat(client.isServerBeepOn()).isFalse();
    assertThat(rig.home.resolve("classes.log"))
        .content()
        .contains("Flash")
        .doesNotContain("belfry.soundd.");
    rig.run("bellctl", "doctor");
  }

  @Test
  void debugTracesABellFromItsSourceToTheMix() {
    rig.environment.put("BELFRY_DEBUG", "1");
    Child agent = quietAgent();
    rig.client("App").bell(0);
    assertThat(agent.await("played built-in").output())
        .containsSubsequence(
            "source: ", "App", "plan: ", "admission: ALLOWED", "sound: built-in", "mix: played");
    assertThat(agent.count("source: ")).isOne();
  }
}
