package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Child;
import belfry.rig.XlibClient;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import org.junit.jupiter.api.Test;

/** What an agent's reload may and may not disturb. */
class ReloadIT extends EndToEnd {
  private static final String FLAGS = ".config/belfry/xbelld.conf";

  @Test
  void historyIsStillKeptAfterAChangeOfOutput() {
    rig.write(".config/belfry/soundd.conf", "keep-history = 1d\n");
    rig.write(FLAGS, "output = null\n");
    Child agent = rig.xbelld("-nodisplay");
    rig.run("bellctl", "ring", "Before");
    rig.write(FLAGS, "output = wav:heard.wav\n");
    rig.run("bellctl", "reload");
    rig.run("bellctl", "ring", "After");
    agent.close();

    rig.xbelld("-nodisplay");
    assertThat(json(rig.run("bellctl", "history", "--json", "--since", "1h")))
        .extracting(entry -> entry.get("class").getAsString())
        .containsExactly("Before", "After");
  }

  @Test
  void bellPlaysTheOldWayWhileAReloadWaitsForTheNetwork() throws IOException {
    rig.xvfb();
    rig.write(FLAGS, "output = null\n");
    Child agent = rig.xbelld();
    XlibClient client = rig.client("App");
    try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      silent.setSoTimeout(30_000);
      rig.write(FLAGS, "esdserver = 127.0.0.1:" + silent.getLocalPort() + "\n");
      agent.signal("HUP");
      rig.own(silent.accept());
      client.bell(0);
      assertThat(agent.await(" rang ").output()).contains("played").doesNotContain("reloaded");
    }
  }

  @Test
  void reloadThatFailsChangesNothing() {
    rig.write(FLAGS, "output = null\n");
    rig.xbelld("-nodisplay");
    rig.write(FLAGS, "output = wav:heard.wav\nvolume = 0\npidfile = missing/pid\n");
    assertThat(rig.start("bellctl", "reload").fail(1)).contains("pid file");
    assertThat(rig.run("bellctl", "status")).contains("output   null");
    assertThat(rig.run("bellctl", "ring")).contains("played");
  }
}
