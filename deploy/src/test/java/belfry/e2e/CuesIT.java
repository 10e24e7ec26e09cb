package belfry.e2e;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Await;
import belfry.rig.Child;
import belfry.rig.XlibClient;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Bells for the eye. */
class CuesIT extends EndToEnd {
  private static final int AMBER = 0xffb000;

  @Test
  void flashFramesOnlyWhatShowsOfItsWindow() {
    quietAgent("-flash", "-flashcolor", "#00ff00", "-flashtime", "3000");
    XlibClient client = rig.client("App");
    XlibClient cover = rig.client("Cover");
    rig.run("xdotool", "windowmove", "--sync", Long.toString(cover.window()), "120", "0");
    client.bell(0);
    Await.until("the flash", () -> client.pixel(50, 21) == 0x00ff00);
    assertThat(List.of(client.pixel(50, 50), client.pixel(150, 21), client.pixel(1, 1)))
        .as("its text, what covers it, and the screen")
        .containsOnly(0L);
    Await.until("the flash to end", () -> client.pixel(50, 21) == 0);
  }

  @Test
  void flashTakesNoInput() {
    quietAgent("-flash", "-flashtime", "3000");
    XlibClient client = rig.client("App").takeFocus();
    rig.run("xdotool", "mousemove", "21", "50");
    client.bell(0);
    Await.until("the flash", () -> client.pixel(50, 21) == AMBER);
    assertThat(client.childUnderPointer()).isZero();
    assertThat(rig.run("xdotool", "getwindowfocus").strip())
        .isEqualTo(Long.toString(client.window()));
  }

  @ParameterizedTest
  @CsvSource({"-screenflash,true", "-flash,false"})
  void screenIsFramedByOptionOrForABellWithNoWindow(String flag, boolean hasWindow) {
    quietAgent(flag, "-flashtime", "3000");
    XlibClient client = hasWindow ? rig.client("App") : rig.client();
    client.bell(0);
    Await.until("the flash", () -> client.pixel(635, 400) == AMBER);
    assertThat(client.pixel(300, 300)).isZero();
  }

  @Test
  void floodFlashesAtMostTwiceASecond() {
    Child agent = quietAgent("-flash");
    XlibClient client = rig.client("App");
    long began = System.nanoTime();
    for (int i = 0; i < 100; i++) {
      client.bell(0);
      Await.pace(12);
    }
    agent.await(" rang ", 100);
    assertThat(agent.count("flashed"))
        .isBetween(2L, 1 + NANOSECONDS.toMillis(System.nanoTime() - began) / 500);
  }

  @Test
  void windowAsksForAttentionOnlyWhileItLacksTheFocus() {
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
