package belfry.e2e;

import belfry.rig.Browser;
import belfry.rig.Rig;
import java.util.Set;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.WebDriver;
import org.openqa.selenium.WindowType;

/**
 * One laptop with Chromium for all the tests of a class, since starting a browser takes longer than
 * most tests do. Each test gets a new tab, and its page has a new port and so storage of its own. A
 * test that harms the browser or its sound server must start its own.
 *
 * <p>The class must be marked {@link Alone}, so that its tests take turns.
 */
final class SharedChromium implements AfterEachCallback, AfterAllCallback {
  private Rig laptop;
  private Browser browser;
  private Dimension size;

  Rig laptop() {
    if (laptop == null) {
      laptop = new Rig();
      browser = WithPage.startBrowser(laptop, Browser.Make.CHROMIUM);
      size = browser.driver.manage().window().getSize();
    }
    return laptop;
  }

  Browser browser() {
    laptop();
    return browser;
  }

  @Override
  public void afterEach(ExtensionContext test) {
    if (browser == null) {
      return;
    }
    WebDriver driver = browser.driver;
    Set<String> used = driver.getWindowHandles();
    String fresh = driver.switchTo().newWindow(WindowType.TAB).getWindowHandle();
    used.forEach(tab -> driver.switchTo().window(tab).close());
    driver.switchTo().window(fresh).manage().window().setSize(size);
  }

  @Override
  public void afterAll(ExtensionContext tests) {
    if (laptop != null) {
      laptop.close();
    }
    laptop = null;
    browser = null;
  }
}
