package belfry.soundd.web;

import belfry.soundd.LocalDaemon;
import belfry.v1.WebLinksRequest;
import java.io.IOException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A daemon in this JVM that serves the page on loopback. */
abstract class WithPage {
  @RegisterExtension final LocalDaemon daemon = new LocalDaemon();
  String address;

  @BeforeEach
  void chooseAddress() throws IOException {
    address = LocalDaemon.freeAddress();
  }

  void serve() throws IOException {
    daemon.start("--web", address);
  }

  String link() {
    return daemon.control().getWebLinks(WebLinksRequest.getDefaultInstance()).getUrl();
  }

  String viewLink() {
    return daemon.control().getWebLinks(WebLinksRequest.getDefaultInstance()).getViewUrl();
  }

  FakePage open(String link) {
    return daemon.own(new FakePage(link));
  }
}
