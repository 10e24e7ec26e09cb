package belfry.soundd.web;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Checks the Host and Origin of a request. The link's secret guards the page already. These checks
 * keep another web site from even trying, including one that has pointed its own name at our
 * address.
 *
 * @param names our names; an IP address is always accepted, since nobody can point it elsewhere
 * @param proxy the host of {@code --web-url}, or empty
 * @param certified whether we use TLS, in which case the browser checks the name and any will do
 */
record OwnNames(Set<String> names, String proxy, boolean certified) {
  private static final Set<String> LOOPBACK = Set.of("localhost", "127.0.0.1", "[::1]");

  static OwnNames of(WebSettings settings, String hostName, boolean certified) {
    String machine = hostName.toLowerCase(Locale.ROOT);
    return new OwnNames(
        Set.copyOf(List.of("localhost", machine, machine + ".local", settings.address().host())),
        settings.url().map(url -> nameIn(url.getRawAuthority())).orElse(""),
        certified);
  }

  /** Whether a Host header names us. */
  boolean isOurs(String host) {
    String name = nameIn(host);
    return !name.isEmpty()
        && (certified
            || name.matches("[\\d.]+|\\[[\\da-f:.]+]")
            || names.contains(name)
            || name.equals(proxy));
  }

  /**
   * Whether a site with that origin may open the socket. Ports are ignored, since a tunnel or a
   * proxy has its own. A client that sends no origin is not a browser, and needs only the secret.
   */
  boolean mayConnect(@Nullable String origin, String host) {
    if (origin == null) {
      return true;
    }
    String site = nameIn(origin.replaceFirst("^https?://", ""));
    return !site.isEmpty()
        && (site.equals(nameIn(host))
            || site.equals(proxy)
            || (LOOPBACK.contains(site) && LOOPBACK.contains(nameIn(host))));
  }

  private static String nameIn(String authority) {
    return authority.toLowerCase(Locale.ROOT).replaceFirst(":\\d*$", "");
  }
}
