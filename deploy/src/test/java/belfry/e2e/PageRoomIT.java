package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Await;
import belfry.rig.Browser;
import belfry.rig.Child;
import belfry.rig.RawAgent;
import belfry.v1.BellEvent;
import belfry.v1.Fate;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.openqa.selenium.By;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;

/** Seeing and running a room from the page. */
@Tag("browser")
@Alone
class PageRoomIT extends WithPage {
  @RegisterExtension static final SharedChromium CHROMIUM = new SharedChromium();

  private final String bells = loopback();
  private Child daemon;
  private Browser page;

  @BeforeEach
  void openThePage() {
    rig.tone("chime.wav", 900, 100);
    rig.tone("default.wav", 400, 100);
    daemon = serve("--listen", bells);
    page = use(CHROMIUM).listen(link());
  }

  @Test
  void bellIsShownWithWhyItWasSilent() {
    page.await("No bell has rung yet");
    page.click("Mute all");
    page.await("All bells are muted");
    machine("tower")
        .ringAndWait(
            BellEvent.newBuilder()
                .setCommand("make")
                .setKind("failed")
                .setDir("api")
                .setExitStatus(2)
                .setPlace("tmux work:1"));
    page.await("make failed in api\ntower · tmux work:1 · exit status 2\ndropped: muted");
    rig.run("bellctl", "unmute");
    page.await("Bells sound here");
  }

  @Test
  void markupInABellStaysText() {
    String markup = "<img src=x onerror=alert(1)>";
    machine(markup)
        .ringAndWait(BellEvent.newBuilder().setCommand(markup).setTitle(markup + "\u202e"));
    page.await(markup + "\\u202e").control("Mute " + markup);
    assertThat(page.driver.findElements(By.cssSelector("main img"))).isEmpty();
  }

  @Test
  void machinesRowIsWorkedByKeyboard() {
    RawAgent tower = machine("tower");
    page.control("Volume of tower").sendKeys(Keys.PAGE_DOWN, Keys.PAGE_DOWN);
    Await.until("the volume", () -> rig.run("bellctl", "agents").contains("volume 80"));
    tower.ringAndWait(BellEvent.newBuilder());
    laptopSpeaker.next().assertTone(400, 0.4, 100);
    page.await("1 bell this hour");
    new Actions(page.driver).sendKeys(Keys.TAB, Keys.SPACE).perform();
    page.await("muted · 1 bell");
    assertThat(tower.ringAndWait(BellEvent.newBuilder()).getFate()).isEqualTo(Fate.FATE_MUTED);
    assertThat(page.driver.findElement(By.cssSelector(".plot path")).getRect().getHeight())
        .isPositive();
  }

  @Test
  void soundIsTried() {
    page.click("Try chime.wav");

    laptopSpeaker.next().assertPitch(900);
  }

  @Test
  void soundIsAssignedAfterAMistakeAndTakenBack() {
    machine("tower");
    page.control("Mute tower");
    page.click("Assign chime.wav");
    page.control("To a command, a class or a kind").sendKeys("make failed");
    page.control("Only on this machine").sendKeys("towe", Keys.ENTER);
    page.await("no agent is named").control("Only on this machine").sendKeys("r", Keys.ENTER);
    laptopSpeaker.next().assertPitch(900);
    page.await("make.failed plays chime.wav\non tower").await("no bell");

    page.click("Unassign make.failed on tower");
    page.await("No sound has been assigned");
    assertThat(rig.run("bellctl", "sounds")).doesNotContain("make");
  }

  @Test
  void muteButtonSaysWhatItWillDo() {
    page.click("Mute all");
    assertThat(page.control("Unmute all").getText()).isEqualTo("Unmute");
    page.click("Unmute all");
    assertThat(page.control("Mute all").getText()).isEqualTo("Mute");
  }

  @Test
  void rowsKeepTheirOrderUnderThePointer() {
    machine("pc5");
    new Actions(page.driver).moveToElement(page.control("Mute pc5")).perform();
    machine("pc1");
    page.control("Mute pc1");
    new Actions(page.driver).click().perform();
    page.control("Unmute pc5");
    new Actions(page.driver).moveToElement(page.control("Mute all")).perform();
    Await.until("the order", () -> page.text().matches("(?s).*pc1.*pc5.*"));
  }

  @Test
  void rowsOutlastARestartAndGetTheirDateAtMidnight() {
    machine("tower").ringAndWait(BellEvent.newBuilder().setCommand("make"));
    page.await("played default.wav");
    daemon.kill();
    page.await("Not connected");
    assertThat(page.control("Stop listening").getAttribute("class")).doesNotContain("heard");
    serve();
    assertThat(page.await("Bells sound here").text())
        .contains("make")
        .doesNotContain("No bell has");

    page.driver.executeScript(
        """
        const Today = Date;
        window.Date = class extends Today { constructor(time = Today.now() + 864e5) { super(time); } };
        document.dispatchEvent(new Event('visibilitychange'));
        """);
    assertThat(page.driver.findElement(By.cssSelector("#bells time")).getText()).contains("/");
  }

  @Test
  void reloadedTabSaysThatItNoLongerListens() {
    page.driver.navigate().refresh();
    page.await("Click Listen");
    assertThat(page.driver.getTitle()).startsWith("Not listening");
    assertThat(page.driver.findElement(By.id("icon")).getAttribute("href")).endsWith("deaf.svg");
  }

  @Test
  void fingerThatScrollsFromASliderLeavesItsVolume() {
    IntStream.range(0, 9).forEach(number -> machine("pc" + number));
    page.driver.manage().window().setSize(new Dimension(500, 800));
    page.control("Volume of pc8");
    page.swipe(page.control("Master volume"), -100, 3, -120);
    Await.until(
        "the scroll", () -> ((Number) page.driver.executeScript("return scrollY")).intValue() > 0);

    page.driver.executeScript(
        "arguments[0].scrollIntoView({block: 'center'})", page.control("Volume of pc1"));
    page.swipe(page.control("Volume of pc1"), 100, -100, 0);
    Await.until(
        "the drag", () -> rig.run("bellctl", "agents").matches("(?s).*pc1.*volume [45]\\d.*"));
    assertThat(json(rig.run("bellctl", "status", "--json")).get(0).get("volume").getAsInt())
        .isEqualTo(100);
  }

  @Test
  void floodingCrowdIsShownInPart() {
    List<RawAgent> crowd =
        IntStream.range(0, 1000).mapToObj(number -> machine("pc" + number)).toList();
    page.await("1–25 of 1000");
    page.control("Find a machine").sendKeys("PC999");
    page.await("1–1 of 1");
    crowd.forEach(machine -> machine.ring(BellEvent.newBuilder()));
    page.await("rang too fast to show");
    assertThat(page.driver.findElements(By.cssSelector("#bells li")).size())
        .isLessThanOrEqualTo(100);
  }

  @Test
  void pageFitsAPhone() {
    machine("a-machine-with-a-name-that-is-far-too-long-for-any-phone".repeat(2))
        .ringAndWait(BellEvent.newBuilder().setTitle("x".repeat(300)));
    page.await("1 bell this hour");
    page.driver.executeScript("document.documentElement.style.width = '320px'");
    page.driver.manage().window().setSize(new Dimension(500, 800));
    assertThat((Long) page.driver.executeScript("return document.body.scrollWidth"))
        .isLessThanOrEqualTo(320);
    assertThat(page.driver.findElements(By.cssSelector("main button, main [type=range]")))
        .filteredOn(WebElement::isDisplayed)
        .allMatch(control -> control.getRect().getHeight() >= 44);
    assertThat(page.driver.findElement(By.cssSelector("#machines .name")).getRect().getWidth())
        .isGreaterThan(200);
  }

  @Test
  void replacedLinkShowsOnlyThatItIsNotValid() {
    rig.run("bellctl", "web", "--replace");
    assertThat(page.await("This link is not valid").text()).doesNotContain("Sounds", "isten");
  }

  private RawAgent machine(String name) {
    return rig.own(RawAgent.plain(bells, name));
  }
}
