package belfry.agent.desktop.gnome;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.FakeTime;
import belfry.common.dbus.Bus;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class MutterIdleTest {
  private final FakeTime time = new FakeTime();
  private final MutterIdle.OpenBus bus = new MutterIdle.OpenBus(this::call, this::close);
  private final MutterIdle gnome = new MutterIdle(this::connect, time);
  private final List<String> done = new ArrayList<>();
  private CompletableFuture<MutterIdle.OpenBus> connection = CompletableFuture.completedFuture(bus);
  private int answer = 1234;
  private String refusal = "";

  @Test
  void eachQuestionIsAskedOnTheSameConnection() {
    assertThat(gnome.millisSinceInput()).hasValue(1234);
    answer = 5;
    assertThat(gnome.millisSinceInput()).hasValue(5);
    assertThat(done).containsExactly("connect", "GetIdletime", "GetIdletime");
  }

  @Test
  void longAbsenceIsNotNegative() {
    answer = -1;
    assertThat(gnome.millisSinceInput()).hasValue(0xffffffffL);
  }

  @Test
  void anotherDesktopIsAskedOnlyOnceASecond() {
    refusal = "org.freedesktop.DBus.Error.ServiceUnknown";
    assertThat(gnome.millisSinceInput()).isEmpty();
    refusal = "";
    time.pass(999);
    assertThat(gnome.millisSinceInput()).isEmpty();
    time.pass(1);
    assertThat(gnome.millisSinceInput()).hasValue(1234);
    assertThat(done).containsExactly("connect", "GetIdletime", "GetIdletime");
  }

  @Test
  void lostBusIsReplaced() {
    refusal = "org.freedesktop.DBus.Error.Disconnected";
    assertThat(gnome.millisSinceInput()).isEmpty();
    refusal = "";
    time.pass(1000);
    assertThat(gnome.millisSinceInput()).hasValue(1234);
    assertThat(done).containsExactly("connect", "GetIdletime", "close", "connect", "GetIdletime");
  }

  @Test
  void missingBusIsLookedForAgain() {
    connection = CompletableFuture.failedFuture(new IOException("no bus"));
    assertThat(gnome.millisSinceInput()).isEmpty();
    connection = CompletableFuture.completedFuture(bus);
    time.pass(1000);
    assertThat(gnome.millisSinceInput()).hasValue(1234);
  }

  @Test
  void hungBusGetsNoSecondAttempt() {
    connection = new CompletableFuture<>();
    assertThat(gnome.millisSinceInput()).isEmpty();
    connection.complete(bus);
    time.pass(1000);
    assertThat(gnome.millisSinceInput()).hasValue(1234);
    assertThat(done).containsExactly("connect", "GetIdletime");
  }

  private CompletableFuture<MutterIdle.OpenBus> connect() {
    done.add("connect");
    return connection;
  }

  private List<Object> call(Bus.Service service, String method, String types, Object... values)
      throws IOException {
    done.add(method);
    if (!refusal.isEmpty()) {
      throw new Bus.Refusal(refusal, "no");
    }
    return List.of(answer);
  }

  private void close() {
    done.add("close");
  }
}
