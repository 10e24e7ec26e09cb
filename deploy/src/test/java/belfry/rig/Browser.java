package belfry.rig;

import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.openqa.selenium.By;
import org.openqa.selenium.MutableCapabilities;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.PointerInput;
import org.openqa.selenium.interactions.Sequence;
import org.openqa.selenium.remote.RemoteWebDriver;

/**
 * A real browser in a window on the rig's display. It plays on the rig's sound server, and can look
 * up no name.
 */
public final class Browser implements AutoCloseable {
  public enum Make {
    CHROMIUM,
    FIREFOX
  }

  public final RemoteWebDriver driver;
  private final Rig rig;
  private final String driverUrl;
  private final Child driverProcess;

  public Browser(Rig rig, Make make) {
    String port = Integer.toString(Rig.freePort());
    this.rig = rig;
    driverUrl = "http://127.0.0.1:" + port;
    driverProcess =
        make == Make.CHROMIUM
            ? rig.start("XDG_DATA_DIRS=/usr/share", "chromedriver", "--port=" + port)
                .await("started successfully")
            : rig.start(
                    "XDG_DATA_DIRS=/usr/share",
                    Rig.TOOLS + "/bin/geckodriver",
                    "--port",
                    port,
                    "--websocket-port",
                    "0")
                .await("Listening");
    MutableCapabilities wanted =
        new MutableCapabilities(make == Make.CHROMIUM ? chromium() : firefox());
    wanted.setCapability("acceptInsecureCerts", true);
    driver = new RemoteWebDriver(Rig.unchecked(() -> URI.create(driverUrl).toURL()), wanted, false);
    rig.own(this);
  }

  /** The driver would keep hidden tabs at full speed, which no user's browser does. */
  private static Map<String, Object> chromium() {
    return Map.of(
        "goog:chromeOptions",
        Map.of(
            "args",
                List.of(
                    "--no-sandbox",
                    "--disable-gpu",
                    "--disable-dev-shm-usage",
                    "--window-size=1200,900",
                    "--no-proxy-server",
                    "--host-resolver-rules=MAP *.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"),
            "excludeSwitches",
                List.of(
                    "disable-background-timer-throttling",
                    "disable-backgrounding-occluded-windows")));
  }

  private static Map<String, Object> firefox() {
    return Map.of(
        "moz:firefoxOptions",
        Map.of(
            "binary",
            "/usr/bin/firefox-esr",
            "prefs",
            Map.of(
                "network.dns.disabled",
                true,
                "network.proxy.type",
                0,
                "media.cubeb.sandbox",
                false)));
  }

  /** Opens the link, and returns once the page has the sound. */
  public Browser listen(String link) {
    driver.get(link);
    click("Listen");
    Await.until(
        () -> "the sound, in:\n" + text(),
        () -> text().contains("Bells sound here") || text().contains("You hear a copy"));
    return this;
  }

  public String text() {
    return driver.findElement(By.tagName("body")).getText();
  }

  public Browser await(String words) {
    Await.until(() -> words + ", in:\n" + text(), () -> text().contains(words));
    return this;
  }

  /** By the name that a screen reader gives it. */
  public WebElement control(String name) {
    Supplier<Optional<WebElement>> search =
        () ->
            driver
                .findElements(
                    By.xpath(
                        "//*[self::button or self::input or self::select][@aria-label='%s' or (not(@aria-label) and (normalize-space()='%s' or normalize-space(parent::label)='%s'))]"
                            .replace("%s", name)))
                .stream()
                .filter(WebElement::isDisplayed)
                .findFirst();
    Await.until(() -> name + ", in:\n" + text(), () -> search.get().isPresent());
    return search.get().orElseThrow();
  }

  public void click(String name) {
    control(name).click();
  }

  /** Answers yes, for the page that is open, before it has asked. */
  public void allowNotifications() {
    String url = "/session/" + driver.getSessionId() + "/permissions";
    String wish = "{\"descriptor\": {\"name\": \"notifications\"}, \"state\": \"granted\"}";
    rig.run("curl", "-sf", "--data", wish, driverUrl + url);
  }

  /** Lands a finger that far right of the control's centre, and moves it right and down. */
  public void swipe(WebElement control, int start, int right, int down) {
    PointerInput finger = new PointerInput(PointerInput.Kind.TOUCH, "finger");
    Sequence moves = new Sequence(finger, 0);
    moves.addAction(
        finger.createPointerMove(
            Duration.ZERO, PointerInput.Origin.fromElement(control), start, 0));
    moves.addAction(finger.createPointerDown(0));
    for (int step = 0; step < 4; step++) {
      moves.addAction(
          finger.createPointerMove(
              Duration.ofMillis(50), PointerInput.Origin.pointer(), right / 4, down / 4));
    }
    driver.perform(List.of(moves.addAction(finger.createPointerUp(0))));
  }

  /** Every process of the browser, as when its machine sleeps and wakes. */
  public void signal(String signal) {
    ProcessHandle.of(driverProcess.pid())
        .orElseThrow()
        .descendants()
        .forEach(process -> Child.signal(process.pid(), signal));
  }

  @Override
  public void close() {
    signal("CONT");
    driver.quit();
  }
}
