package belfry.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.rig.Await;
import belfry.rig.Browser;
import belfry.rig.Child;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.openqa.selenium.By;
import org.openqa.selenium.Point;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.WindowType;
import org.openqa.selenium.interactions.Actions;

/** A real agent's jobs on the page, in its tab and in notifications. */
@Tag("browser")
@Alone
class PageJobsIT extends WithPage {
  @RegisterExtension static final SharedChromium CHROMIUM = new SharedChromium();

  private Browser page;

  @Test
  void seatsPageFollowsItsJobs() {
    serveSeat();
    open(link());
    ask();
    ringFailure("make");
    page.await("claude needs attention in ").await("asks a question").await("make failed");
    awaitTitle("(2) claude needs attention");
    assertThat(icon()).isEqualTo("alert.svg");

    hook("UserPromptSubmit");
    page.await("claude working in ");
    awaitTitle("(1) make failed");

    page.driver.findElement(By.cssSelector("#jobs .failed button")).click();
    awaitTitle("Belfry");
    assertThat(icon()).isEqualTo("icon.svg");
    assertThat(rig.run("bellctl", "waiting")).isEmpty();
  }

  @Test
  void jobKeepsItsPlaceWhileItIsAimedAt() {
    serveSeat();
    open(link());
    ringFailure("make");
    ask();
    awaitTitle("(2)");
    page.control("Dismiss claude needs attention in " + rig.home.getFileName());
    WebElement failure = page.driver.findElement(By.cssSelector("#jobs .failed"));
    Point before = failure.getLocation();
    new Actions(page.driver).moveToElement(failure).perform();
    hook("SessionEnd");
    Await.until(
        "the question to go",
        () -> {
          new Actions(page.driver).moveByOffset(1, 0).perform();
          return page.driver.getTitle().startsWith("(1)");
        });
    assertThat(failure.getLocation()).isEqualTo(before);
    Await.until("the gap to close", () -> !failure.getLocation().equals(before));
  }

  @Test
  void roomsPageHasWhatAnAgentMaySend() {
    String bells = loopback();
    Child daemon = serve("--listen", bells, "--output", "null");
    String link = link();
    String viewLink = viewLink();
    Child agent = rig.xbelld("-nodisplay", "-server", bells);
    ask();
    open(viewLink);
    assertThat(page.await("the flag -titles").text())
        .contains("claude needs attention\n")
        .doesNotContain("asks a question", "Dismiss");

    daemon.kill();
    page.await("Not connected");
    serve("--listen", bells, "--output", "null");
    open(link);
    page.await("connected · not paired");
    agent.signal("STOP");
    page.await("last seen").await("its machine is away");
    agent.signal("CONT");
    Await.until("the agent to be back", () -> !page.text().contains("is away"));
    page.await("connected · not paired").click("Dismiss claude needs attention");
    page.await("Nobody is waiting");
    assertThat(rig.run("bellctl", "waiting")).isEmpty();
  }

  /** Chrome's Memory Saver spares a tab that has changed its title in the background. */
  @Test
  void listeningTabChangesItsTitleWhenItIsHidden() {
    serveSeat();
    page = use(CHROMIUM).listen(link());
    page.driver.executeScript(
        """
        const titles = new BroadcastChannel('titles');
        titles.onmessage = () => titles.postMessage(document.title);
        """);
    // Asking the tab itself would bring it to the front.
    page.driver.switchTo().newWindow(WindowType.TAB).get(link().replaceFirst("#.*", ""));
    String ask =
        "const titles = new BroadcastChannel('titles'); titles.onmessage = ({data}) => arguments[0](data); titles.postMessage('')";
    Await.until(
        "the title",
        () -> page.driver.executeAsyncScript(ask).toString().startsWith("Listening – Belfry"));
  }

  /** Android's Chrome has the constructor, and throws at any use of it. */
  @Test
  void phoneIsNotifiedThroughAWorkerUntilTheJobEnds() {
    serveSeat();
    open(link());
    page.allowNotifications();
    // The lock is the one that awaitNotifications takes.
    page.driver.executeScript(
        """
        window.Notification = new Proxy(Notification, {construct() { throw new TypeError('Illegal constructor'); }});
        document.hasFocus = () => false;
        const show = ServiceWorkerRegistration.prototype.showNotification;
        ServiceWorkerRegistration.prototype.showNotification = function (...given) {
          return navigator.locks.request('notifications', () => show.apply(this, given));
        };
        """);
    page.driver.findElement(By.id("notify")).click();
    ask();
    awaitNotifications("claude needs attention.*");
    ringFailure("make");
    awaitNotifications("claude needs attention.*make failed.*");
    hook("UserPromptSubmit");
    awaitNotifications("make failed.*");
  }

  /**
   * Chromium forgets a notification if it is asked for the list while it puts that one up. So the
   * asking and the showing take turns, by a lock.
   */
  private void awaitNotifications(String pattern) {
    String titles =
        """
        const worker = await navigator.serviceWorker.getRegistration();
        const all = await navigator.locks.request('notifications', () => worker?.getNotifications());
        return (all ?? []).map(shown => shown.title).sort().join();
        """;
    Await.until(
        () -> pattern + " in " + page.driver.executeScript(titles) + "\n" + page.text(),
        () -> page.driver.executeScript(titles).toString().matches(pattern));
  }

  private void awaitTitle(String start) {
    Await.until("the title " + start, () -> page.driver.getTitle().startsWith(start));
  }

  private void open(String link) {
    page = page == null ? use(CHROMIUM) : page;
    page.driver.get("about:blank");
    page.driver.get(link);
    // The speaker's state comes after the first list of jobs.
    Await.until("the page", () -> page.text().matches("(?s)(?!.*Connecting).*Who is waiting.*"));
  }

  private void ask() {
    hook("PermissionRequest");
  }

  private void hook(String event) {
    String payload =
        "{\"hook_event_name\":\"%s\",\"session_id\":\"s\",\"tool_name\":\"AskUserQuestion\"}"
            .formatted(event);
    rig.run("sh", "-c", "echo \"$0\" | belfry-ring --hook claude", payload);
  }

  private void ringFailure(String command) {
    rig.run("belfry-ring", "--command", command, "--kind", "failed");
  }

  private String icon() {
    return page.driver.findElement(By.id("icon")).getDomAttribute("href");
  }
}
