package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Await;
import belfry.rig.Browser;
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
import org.openqa.selenium.WindowType;
import org.openqa.selenium.interactions.Actions;

/** Seeing and running a room from the page. */
@Tag("browser")
@Alone
class PageRoomIT extends WithPage {
  @RegisterExtension static final SharedChromium CHROMIUM = new SharedChromium();

  private final String bells = loopback();
  private Browser page;

  @BeforeEach
  void openThePage() {
    rig.tone("chime.wav", 900, 100);
    rig.tone("default.wav", 400, 100);
    serve("--listen", bells);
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
  void soundIsAssigned() {
    page.click("Assign chime.wav");
    page.control("To a command, a class or a kind").sendKeys("vim", Keys.ENTER);
    laptopSpeaker.next().assertPitch(900);
    page.await("plays for vim");
    assertThat(rig.run("bellctl", "ring", "--command", "vim")).startsWith("played vim.wav");
  }

  @Test
  void unseenFailureMarksTheTabUntilItIsSeen() {
    String tab = page.driver.getWindowHandle();
    page.driver.executeScript(
        """
        const marks = new BroadcastChannel('marks');
        new MutationObserver(() => marks.postMessage(document.title + document.querySelector('#icon').href)).observe(document.head, {subtree: true, childList: true, attributes: true});
        """);
    // Asking the tab itself would bring it to the front.
    page.driver.switchTo().newWindow(WindowType.TAB).get(link().replaceFirst("#.*", ""));
    page.driver.executeScript(
        "window.marks = new BroadcastChannel('marks'); marks.onmessage = ({data}) => window.mark = data");
    rig.run("bellctl", "ring", "--command", "make", "--kind", "done");
    rig.run("bellctl", "ring", "--command", "make", "--kind", "failed");
    Await.until(
        "the mark",
        () ->
            String.valueOf(page.driver.executeScript("return window.mark"))
                .matches("\\(1\\) make failed.*alert.svg"));
    page.driver.switchTo().window(tab);
    page.control("Master volume").sendKeys(Keys.END);
    Await.until("the mark to go", () -> page.driver.getTitle().startsWith("Belfry"));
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
  }

  @Test
  void replacedLinkShowsOnlyThatItIsNotValid() {
    rig.run("bellctl", "web", "--replace");
    assertThat(page.await("This link is not valid").text()).doesNotContain("Sounds", "Listen");
  }

  private RawAgent machine(String name) {
    return rig.own(RawAgent.plain(bells, name));
  }
}
