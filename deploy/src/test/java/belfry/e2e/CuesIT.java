package belfry.e2e;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.XlibClient;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Bells for the eye. */
class CuesIT extends EndToEnd {
  private static final int AMBER = 0xffb000;

  @ParameterizedTest
  @CsvSource({"-flash,false", "-screenflash,true"})
  void flashCoversItsAreaAndTakesNeitherFocusNorInput(String flag, boolean wholeScreen) {
    Child agent = quietAgent(flag, "-volume", "0");
    XlibClient client = rig.client("App").takeFocus();
    rig.run("xdotool", "mousemove", "50", "50");

    // Stopped in mid-flash, so that the test can look at leisure.
    Await.until(
        "a flash",
        () -> {
          agent.signal("CONT");
          client.bell(0);
          Await.pace(30);
          agent.signal("STOP");
          return client.pixel(50, 50) == AMBER;
        });

    assertThat(client.pixel(500, 400) == AMBER).isEqualTo(wholeScreen);
    assertThat(rig.run("xdotool", "getwindowfocus", "getmouselocation"))
        .contains("window:" + client.window());
    assertThat(rig.run("xdotool", "getwindowfocus").strip())
        .isEqualTo(Long.toString(client.window()));
    agent.signal("CONT");
    Await.until("the flash to end", () -> client.pixel(50, 50) != AMBER);
  }

  @Test
  void floodFlashesAtMostTwiceASecond() {
    Child agent = quietAgent("-flash");
    XlibClient client = rig.client("App");
    Child events = rig.start("stdbuf", "-o0", "xev", "-root", "-event", "substructure");
    Await.until("xev", () -> rig.client("Probe") != null && events.count("MapNotify") > 0);
    long began = System.nanoTime();
    for (int i = 0; i < 100; i++) {
      client.bell(0);
      Await.pace(12);
    }
    agent.await(" rang ", 100);
    long allowed = 1 + NANOSECONDS.toMillis(System.nanoTime() - began) / 500;
    assertThat(
            events
                .output()
                .lines()
                .filter(line -> line.matches(".*event 0x.*override YES"))
                .count())
        .isBetween(2L, allowed);
  }

  @Test
  void unfocusedWindowAloneRingsAndIsUrgentUntilItIsFocused() {
    Child agent = quietAgent("-urgent", "-unfocused");
    XlibClient client = rig.client("App").takeFocus();
    BooleanSupplier urgent =
        () ->
            rig.run("xprop", "-id", Long.toString(client.window()), "WM_HINTS")
                .contains("urgency hint");
    client.bell(0);
    agent.await("silent");
    assertThat(urgent.getAsBoolean()).isFalse();

    rig.client("Other").takeFocus();
    client.namedBell("", client.window());
    agent.await("played");
    Await.until("the hint", urgent);
    client.set("WM_NAME", "a change that must not end our watch").takeFocus();
    Await.until("the hint to go", () -> !urgent.getAsBoolean());
  }
}
