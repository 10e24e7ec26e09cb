package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Await;
import belfry.rig.Browser;
import belfry.rig.Child;
import belfry.rig.Heard;
import belfry.rig.Monitor;
import belfry.rig.RawPage;
import belfry.rig.Relay;
import belfry.rig.SoundServer;
import belfry.rig.XlibClient;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.openqa.selenium.By;
import org.openqa.selenium.WindowType;

/** A browser as the speaker, by the samples that come out of it. */
@Tag("browser")
@Alone
class PageSoundIT extends WithPage {
  @RegisterExtension static final SharedChromium CHROMIUM = new SharedChromium();

  /** A tone of the rig's, as bellctl rings it at a soundd. */
  private static final double LEVEL = 0.25;

  @BeforeEach
  void makeSounds() {
    rig.tone("short.wav", 900, 100);
    rig.tone("low.wav", 400, 100);
    rig.tone("long.wav", 600, 2000);
  }

  @ParameterizedTest
  @EnumSource
  void bellsSoundWholeWhetherOrNotTheDeviceRested(Browser.Make make) {
    serve();
    browser(make).listen(link());
    awaitSleep();
    assertSeamless();
    assertThat(ring("short")).startsWith("played");
    laptopSpeaker.next().assertTone(900, LEVEL, 100);
  }

  @Test
  void jitterLeavesNoGap() {
    serve();
    Relay relay = rig.own(new Relay(address));
    use(CHROMIUM).listen(link().replace(address, relay.address()));
    relay.jitter(100);
    for (int i = 0; i < 3; i++) {
      assertSeamless();
    }
  }

  @Test
  void pageHasTheSoundOnlyWhileItListens() {
    SoundServer.PULSEAUDIO.start(rig);
    Monitor own = Monitor.of(rig);
    serve();
    Browser page = use(CHROMIUM).listen(link());
    ring("short");
    laptopSpeaker.next().assertPitch(900);
    page.click("Stop listening");
    page.await("Click Listen to hear them here instead");
    ring("low");
    own.next().assertPitch(400);
  }

  @Test
  void viewerHearsACopyOfOverlappingBells() {
    SoundServer.PULSEAUDIO.start(rig);
    Monitor own = Monitor.of(rig);
    serve();
    Browser page = use(CHROMIUM).listen(viewLink());
    assertSeamless();
    own.next().assertTone(600, LEVEL, 2000);
    rig.run("sh", "-c", "belfry-ring --sound long; belfry-ring --class other --sound short");
    Heard both = laptopSpeaker.next();
    assertThat(List.of(both.amplitudeAt(600), both.amplitudeAt(900)))
        .allMatch(level -> level > 0.9 * DEFAULT_LEVEL);
    assertThat(page.text()).doesNotContain("Mute", "Assign");
  }

  @Test
  void agentLearnsWhetherAnyoneListens() {
    String bells = loopback();
    serve("--listen", bells);
    rig.xvfb();
    rig.xbelld("-server", bells, "-signatures");
    XlibClient app = rig.client("App");
    awaitLink(app, false);
    Browser page = use(CHROMIUM).listen(link());
    awaitLink(app, true);
    app.bell(0);
    assertThat(laptopSpeaker.next().millis()).isGreaterThan(100);
    page.driver.get("about:blank");
    awaitLink(app, false);
  }

  @Test
  void hiddenTabJoinsARestartedDaemon() {
    Child daemon = serve();
    Browser page = use(CHROMIUM).listen(link());
    daemon.kill();
    page.await("Not connected, so no bell sounds here");
    assertThat(page.driver.getTitle()).startsWith("Not listening");
    page.driver.switchTo().newWindow(WindowType.TAB);
    serve();
    awaitListener();
    awaitSleep();
    ring("short");
    laptopSpeaker.next().assertTone(900, LEVEL, 100);
  }

  @Test
  void bellThatRangDuringASleepNeverSounds() {
    serve();
    Browser page = chromium().listen(link());
    page.signal("STOP");
    assertThat(ring("low")).contains("dropped: no sound output");
    page.signal("CONT");
    awaitListener();
    ring("short");
    laptopSpeaker.next().assertPitch(900);
  }

  @Test
  void newsThatASilentPageMissesSoundsOnceOnTheMachinesOwnSpeaker() {
    SoundServer.PULSEAUDIO.start(rig);
    Monitor own = Monitor.of(rig);
    serve();
    Browser page = chromium().listen(link());
    page.signal("STOP");
    rig.run("belfry-ring", "--kind", "attention", "--sound", "low");
    rig.run("belfry-ring", "--kind", "attention", "--sound", "short");
    own.next().assertTone(400, DEFAULT_LEVEL, 100);
    own.next().assertTone(900, DEFAULT_LEVEL, 100);
    page.signal("CONT");
    awaitListener();
    ring("long");
    laptopSpeaker.next().assertPitch(600);
  }

  @Test
  void newsThatCannotSoundIsShownUntilItPlaysOnThePage() {
    serve();
    Browser page = use(CHROMIUM);
    page.driver.get(link());
    page.await("No bell has rung yet");
    rig.run("belfry-ring", "--command", "make", "--kind", "failed", "--sound", "low");
    page.await("not played yet").click("Listen");
    laptopSpeaker.next().assertPitch(400);
    page.await("played low.wav");
    assertThat(page.driver.findElements(By.cssSelector("#bells li"))).hasSize(1);
  }

  @Test
  void pageNoticesATunnelThatDiesInSilence() {
    serve();
    Relay relay = rig.own(new Relay(address));
    Browser page = use(CHROMIUM).listen(link().replace(address, relay.address()));
    relay.blackHole(true);
    page.await("Not connected");
    relay.blackHole(false);
    page.await("Bells sound here");
    ring("short");
    laptopSpeaker.next().assertPitch(900);
  }

  @Test
  void pageSaysWhenItsLinkIsTooSlow() {
    serve();
    Relay relay = rig.own(new Relay(address));
    Browser page = use(CHROMIUM).listen(link().replace(address, relay.address()));
    relay.delay(700);
    ring("long");
    page.await("The last bell was broken up or lost");
  }

  @Test
  void pageSaysWhenTheBrowserLosesItsDevice() {
    serve();
    Browser page = chromium().listen(link());
    laptop.run("pactl", "exit");
    Await.until("a bell to be dropped", () -> ring("short").contains("dropped"));
    page.await("The browser has lost its sound device");
  }

  @Test
  void pageThatStopsReadingDelaysNoOther() {
    serve();
    use(CHROMIUM).listen(link());
    RawPage deaf = rig.own(new RawPage(link())).send("{type: listen, on: true}");
    deaf.next("listening");
    assertSeamless();
    deaf.closeCode();
    assertThat(deaf.soundBytes).hasPositiveValue();
  }

  @Test
  void pageWorksByItsProxysUrl() {
    Relay proxy = rig.own(new Relay(address));
    String url = "http://" + proxy.address().replace("127.0.0.1", "proxy.test") + "/a/bells/";
    serve("--web-url", url);
    assertThat(link()).startsWith(url + "#");
    Browser page = use(CHROMIUM).listen(link());
    ring("short");
    laptopSpeaker.next().assertPitch(900);
    assertThat(
            (List<?>)
                page.driver.executeScript(
                    "return performance.getEntriesByType('resource').map(file => file.name)"))
        .isNotEmpty()
        .allMatch(name -> name.toString().startsWith(url));
  }

  @Test
  void pageSoundsUnderTheUsersCertificate() {
    rig.run(
        "sh",
        "-c",
        "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=own.test -keyout key.pem -out cert.pem");
    serve("--web-cert", "cert.pem", "--web-key", "key.pem");
    assertThat(link()).startsWith("https://");
    use(CHROMIUM).listen(link().replace("127.0.0.1", "own.test"));
    ring("short");
    laptopSpeaker.next().assertPitch(900);
  }

  /**
   * Each sound must be whole, which a late piece would spoil: the page then pauses long enough to
   * split it. On a busy machine the browser's own device drops out now and then, so only one need
   * be free of clicks; a fault in joining the pieces would show in every one.
   */
  private void assertSeamless() {
    Await.until(
        "a sound with no click",
        () -> {
          assertThat(ring("long")).startsWith("played");
          Heard tone = laptopSpeaker.next();
          tone.assertTone(600, LEVEL, 2000);
          assertThat(tone.millis()).isBetween(1960, 2040);
          return tone.spanMillis() >= 1990 && tone.part(5, 1985).roughness(600) < 0.002;
        });
  }

  private void awaitListener() {
    Await.until("a page to listen", () -> rig.run("bellctl", "status").contains("1 listening"));
  }

  private void awaitSleep() {
    Await.until(
        "the browser to let the device go",
        () -> !laptop.run("pactl", "list", "sink-inputs").contains("Corked: no"));
  }
}
