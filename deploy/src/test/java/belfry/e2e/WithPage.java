package belfry.e2e;

import belfry.rig.Browser;
import belfry.rig.Child;
import belfry.rig.Monitor;
import belfry.rig.Rig;
import belfry.rig.SoundServer;
import com.google.gson.JsonObject;
import java.util.stream.Stream;

/**
 * The rig is a machine with no sound card that serves the page. A laptop beside it has the browser.
 */
abstract class WithPage extends EndToEnd {
  final String address = loopback();
  Rig laptop = rig.own(new Rig());
  Monitor laptopSpeaker;

  Child serve(String... flags) {
    return rig.soundd(
        Stream.concat(Stream.of("--web", address), Stream.of(flags)).toArray(String[]::new));
  }

  void serveSeat() {
    rig.write(".config/belfry/soundd.conf", "web = " + address + "\n");
    rig.xbelld("-nodisplay");
  }

  String link() {
    return links().get("url").getAsString();
  }

  String viewLink() {
    return links().get("view_url").getAsString();
  }

  JsonObject links() {
    return json(rig.run("bellctl", "web", "--json")).get(0);
  }

  /** Returns what became of it. */
  String ring(String sound) {
    return rig.start("bellctl", "ring", "--sound", sound).fullOutput();
  }

  /** Starts a browser for this test alone. */
  Browser browser(Browser.Make make) {
    Browser browser = startBrowser(laptop, make);
    laptopSpeaker = Monitor.lossless(laptop);
    return browser;
  }

  /** Makes the shared browser's laptop this test's. */
  Browser use(SharedChromium shared) {
    laptop = shared.laptop();
    laptopSpeaker = rig.own(Monitor.lossless(laptop));
    return shared.browser();
  }

  static Browser startBrowser(Rig laptop, Browser.Make make) {
    laptop.xvfb("-screen", "0", "1280x1000x24");
    SoundServer.PULSEAUDIO.start(laptop);
    return new Browser(laptop, make);
  }

  Browser chromium() {
    return browser(Browser.Make.CHROMIUM);
  }
}
