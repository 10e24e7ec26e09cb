package belfry.soundd.web;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The names that the page may be asked for by, and the sites that may open its socket. The secret
 * guards the page already; this keeps another site, even one that has pointed its name at us, from
 * trying.
 *
 * @param names those beside IP addresses, which nobody can point elsewhere
 * @param proxy the host of {@code --web-url}, or empty
 * @param certified a certificate tells the browser whose name it is, so any will do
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

  /** {@code host} is a Host header. */
  boolean isOurs(String host) {
    String name = nameIn(host);
    return !name.isEmpty()
        && (certified
            || name.matches("[\\d.]+|\\[[\\da-f:.]+]")
            || names.contains(name)
            || name.equals(proxy));
  }

  /** Ports are left out, since a tunnel or a proxy has its own. Only a browser sends an origin. */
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
