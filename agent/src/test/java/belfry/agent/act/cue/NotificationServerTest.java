package belfry.agent.act.cue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import belfry.agent.Examples;
import belfry.agent.FakeTime;
import belfry.agent.act.Notifier;
import belfry.common.dbus.Bus;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NotificationServerTest implements Bus.Calls {
  private final FakeTime time = new FakeTime();
  private final NotificationServer server = new NotificationServer(this, time);
  private final List<String> told = new ArrayList<>();
  private String owner = ":1.1";
  private String name = "dunst";
  private String capabilities = "body";
  private String refusal = "";

  @Test
  void repeatReplacesTheLast() throws IOException {
    show("a");
    show("b");
    assertThat(told).containsExactly("0 a", "1 b");
  }

  @ParameterizedTest
  @CsvSource({":1.1, '0 a,close 1'", ":1.2, 0 a"})
  void onlyTheServerThatShowsOursIsToldToCloseIt(String ownerNow, String expected)
      throws IOException {
    show("a");
    owner = ownerNow;
    server.close("key");
    server.close("key");
    assertThat(String.join(",", told)).isEqualTo(expected);
  }

  @Test
  void newServerGetsNoOldId() throws IOException {
    show("a");
    owner = ":1.2";
    show("b");
    assertThat(told).containsExactly("0 a", "0 b");
  }

  @Test
  void newServerIsAskedAfreshAboutMarkup() throws IOException {
    show("<b>");
    owner = ":1.2";
    capabilities = "body-markup";
    show("<b>");
    assertThat(told).containsExactly("0 <b>", "0 &lt;b&gt;");
  }

  @Test
  void clickCountsOnlyOnTheServerThatShowsOurs() throws IOException {
    show("a");
    Bus.Signal click = new Bus.Signal("", "ActionInvoked", List.of(1, "default"));
    assertThat(server.follow(click)).isPresent();
    owner = ":1.2";
    assertThat(server.follow(click)).isEmpty();
  }

  @Test
  void plasmaGetsANewOneSoThatItPopsUp() throws IOException {
    name = "Plasma";
    show("a");
    time.pass(60_000);
    show("a");
    assertThat(told).containsExactly("0 a", "close 1", "0 a");
  }

  @Test
  void plasmaKeepsTheOneThatItWouldRefuseToShowAgain() throws IOException {
    name = "Plasma";
    show("a");
    show("a");
    assertThat(told).containsExactly("0 a");
  }

  @Test
  void refusedDuplicateIsNoMissingServer() throws IOException {
    refusal = "org.freedesktop.Notifications.Error.ExcessNotificationGeneration";
    show("a");
    refusal = "org.freedesktop.DBus.Error.ServiceUnknown";
    assertThatThrownBy(() -> show("a")).isInstanceOf(IOException.class);
  }

  private void show(String body) throws IOException {
    server.show("key", new Notifier.Notification("make", body, Examples.failedBuild(), false));
  }

  @Override
  public List<Object> call(Bus.Service service, String method, String types, Object... values)
      throws IOException {
    switch (method) {
      case "Notify" -> {
        if (!refusal.isEmpty()) {
          throw new Bus.Refusal(refusal, "no");
        }
        told.add(values[1] + " " + values[4]);
      }
      case "CloseNotification" -> told.add("close " + values[0]);
      default -> {
        return List.of(
            Map.of("GetNameOwner", owner, "GetCapabilities", capabilities)
                .getOrDefault(method, name));
      }
    }
    return List.of(1);
  }
}
