package belfry.common.paths;

import static java.nio.charset.StandardCharsets.UTF_8;

import belfry.common.Failure;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnixDomainSocketAddress;
import java.net.UnknownHostException;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An address, which the manual calls ADDR: {@code host}, {@code host:port}, {@code [v6]:port} or
 * {@code unix:PATH}.
 */
public sealed interface Address {
  int DEFAULT_PORT = 16007;
  int ESOUND_PORT = 16001;

  /** Stands for whichever paired daemon can be found. */
  Address AUTO = new Tcp("auto", 0);

  /** A host, not yet resolved, and a port. */
  record Tcp(String host, int port) implements Address {
    private static final Pattern FORM =
        Pattern.compile("(?:\\[([0-9a-f:.]+(?:%[\\w.-]+)?)]|([\\w.-]+))(?::(\\d{1,5}))?");

    /** A link-local address works only on one network segment, and means nothing to a person. */
    public boolean isLinkLocal() {
      return host.startsWith("fe80:") || host.startsWith("169.254.");
    }

    /** Asks the resolver, so it may block. */
    public InetSocketAddress resolve() throws UnknownHostException {
      return new InetSocketAddress(InetAddress.getByName(host), port);
    }

    @Override
    public String toString() {
      if (port == 0) {
        return host;
      }
      return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }
  }

  /** A Unix socket. */
  record Unix(Path path) implements Address {
    private static final int MAX_BYTES = 107;

    public Unix {
      if (path.toString().getBytes(UTF_8).length > MAX_BYTES) {
        throw new Failure(
            "socket path " + path + " is longer than the system's " + MAX_BYTES + " bytes");
      }
    }

    /** Whether a process listens there now. */
    public boolean isLive() {
      try (SocketChannel probe = SocketChannel.open(UnixDomainSocketAddress.of(path))) {
        return probe.isConnected();
      } catch (IOException e) {
        return false;
      }
    }

    @Override
    public String toString() {
      return "unix:" + path;
    }
  }

  /** Parses the address of a daemon, which may be {@link #AUTO}. */
  static Address parseServer(String text) {
    return text.equalsIgnoreCase("auto") ? AUTO : parse(text);
  }

  static Address parse(String text) {
    return parse(text, DEFAULT_PORT);
  }

  static Address parse(String text, int defaultPort) {
    if (text.startsWith("unix:") && text.length() > "unix:".length()) {
      return new Unix(UserPaths.expand(text.substring("unix:".length())));
    }
    Matcher form = Tcp.FORM.matcher(text.toLowerCase(Locale.ROOT));
    if (form.matches()) {
      int port = form.group(3) == null ? defaultPort : Integer.parseInt(form.group(3));
      if (port >= 1 && port <= 65535) {
        return new Tcp(form.group(1) == null ? form.group(2) : form.group(1), port);
      }
    }
    throw Failure.usage(
        "expected host, host:port, [v6]:port or unix:PATH, with a port from 1 to 65535");
  }
}
