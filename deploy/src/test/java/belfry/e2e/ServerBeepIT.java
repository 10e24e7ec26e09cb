package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.XlibClient;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The server's own beep is off while we play, and as it was found afterwards. */
class ServerBeepIT extends EndToEnd {
  @ParameterizedTest
  @CsvSource({"KILL,true", "TERM,true", "KILL,false"})
  void beepIsLeftAsFoundEvenAfterAKeyPress(String signal, boolean found) {
    rig.xvfb();
    XlibClient client = rig.client();
    client.setServerBeep(found);
    Child agent = quietAgent();
    rig.run("xdotool", "key", "a");
    assertThat(client.isServerBeepOn()).isFalse();

    agent.signal(signal);
    agent.status();
    rig.run("xdotool", "key", "a");

    assertThat(client.isServerBeepOn()).isEqualTo(found);
  }

  @Test
  void keyboardPluggedInLaterIsSilentOnlyWhileTheAgentRuns() {
    Child agent = quietAgent();
    XlibClient client = rig.client();
    rig.run("xinput", "create-master", "second");
    int plugged =
        Integer.parseInt(rig.run("xinput", "list", "--id-only", "second XTEST keyboard").strip());
    Await.until("the new keyboard's beep to go", () -> !client.isBeepOn(plugged));
    agent.kill();
    Await.until("the new keyboard's beep to return", () -> client.isBeepOn(plugged));
  }

  @Test
  void beepIsOnWhileTheDaemonIsAway() {
    rig.xvfb();
    String address = loopback();
    Child agent = rig.xbelld("-server", address).await("cannot reach soundd at " + address);
    XlibClient client = rig.client();
    assertThat(client.isServerBeepOn()).isTrue();
    Child daemon = rig.soundd("--listen", address, "--output", "null");
    Await.until("the beep to go", () -> !client.isServerBeepOn());
    daemon.kill();
    Await.until("the beep to return", client::isServerBeepOn);
    client.bell(0);
    agent.await("dropped: no daemon");
  }
}
