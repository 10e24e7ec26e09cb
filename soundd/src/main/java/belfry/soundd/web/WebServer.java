package belfry.soundd.web;

import static java.util.Objects.requireNonNull;

import belfry.common.Clock;
import belfry.common.Failure;
import belfry.common.Pools;
import belfry.common.options.Settings;
import belfry.common.paths.Address;
import belfry.common.paths.UserPaths;
import belfry.common.posix.Posix;
import belfry.common.rpc.transport.Transport;
import belfry.soundd.mix.Playback;
import belfry.soundd.web.server.HttpServer;
import belfry.soundd.web.server.WebSocket;
import belfry.soundd.web.server.WebTls;
import belfry.v1.WebLinks;
import belfry.v1.WebLinksRequest;
import belfry.v1.WebStatus;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Wires the page's parts, and serves it as the settings ask.
 *
 * <p>{@link #apply}, {@link #links} and {@link #close} block, and only one may run at a time. Any
 * thread may call the other methods. The open pages belong to the network thread.
 */
public final class WebServer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(WebServer.class);

  private record Serving(
      WebSettings settings,
      InetSocketAddress socket,
      Optional<WebTls> tls,
      Site site,
      HttpServer server) {}

  private final Path secretsFile = UserPaths.state().resolve("web");
  private final Clock clock;
  private final OpenPages pages;
  private final RoomFeed room;
  private final JobFeed jobs;
  private final Function<WebSocket, PageSocket> sockets;
  private @Nullable Serving serving;
  private @Nullable Settings lastSettings;

  /** The address that was asked for, and any problem. Volatile, so that a status never waits. */
  private volatile WebStatus attempt = WebStatus.getDefaultInstance();

  public WebServer(Controls controls, Playback playback, Clock clock) {
    this.clock = clock;
    // One thread keeps a page's commands in order. The queue holds them and one refresh.
    Executor pool = Pools.work(1, PageCommands.MAX_WAITING + 1);
    pages = new OpenPages(playback, clock);
    room = new RoomFeed(controls, pages, pool, clock);
    jobs = new JobFeed(controls.jobs(), pages);
    BellFeed bells = new BellFeed(controls.log(), pages);
    PageCommands commands = new PageCommands(controls, pool, room);
    sockets = socket -> new PageSocket(socket, pages, bells, jobs, room, commands, clock);
  }

  /**
   * Serves the page as those settings ask, which must include {@code --web}. If it throws a {@link
   * Failure}, the status tells of the problem too.
   */
  public void apply(Settings settings) {
    lastSettings = settings;
    WebSettings next = WebSettings.of(settings).orElseThrow();
    WebStatus.Builder result = WebStatus.newBuilder().setAddress(next.address().toString());
    Serving before = serving;
    try {
      serve(next);
      attempt = result.build();
    } catch (IOException | Failure e) {
      String problem = "cannot serve the page on " + next.address() + ": " + Failure.reason(e);
      attempt = result.setProblem(problem).build();
      if (before != null && serving == null) {
        serveAgain(before.settings());
      }
      throw new Failure(problem);
    }
  }

  /** Tells the pages that the sounds have been scanned again. */
  public void soundsChanged() {
    Transport.NETWORK.execute(room::refreshAllSoon);
  }

  public void jobsChanged() {
    if (pages.count().open() > 0) {
      Transport.NETWORK.execute(jobs::refreshSoon);
    }
  }

  public WebStatus status() {
    OpenPages.Count count = pages.count();
    return attempt.toBuilder().setPages(count.open()).setListening(count.listening()).build();
  }

  public WebLinks links(WebLinksRequest request) {
    if (serving == null) {
      // Try again, since whoever had the port may have left.
      apply(requireNonNull(lastSettings));
    }
    Serving now = requireNonNull(serving);
    Set<Access> replaced = EnumSet.noneOf(Access.class);
    if (request.getReplace()) {
      replaced.add(Access.FULL);
    }
    // Whoever has had the first link may have been given the second too.
    if (request.getReplace() || request.getReplaceView()) {
      replaced.add(Access.VIEW);
    }
    Secrets secrets = loadSecrets(replaced);
    String base = urlOf(now) + "/#";
    boolean needsTunnel = Transport.isLocal(now.socket()) && now.settings().url().isEmpty();
    return WebLinks.newBuilder()
        .setUrl(base + secrets.of(Access.FULL))
        .setViewUrl(base + secrets.of(Access.VIEW))
        .setLoopback(needsTunnel ? now.settings().address().toString() : "")
        .setCertificate(now.tls().map(WebTls::ownFingerprint).orElse(""))
        .build();
  }

  @Override
  public void close() {
    stopServing();
  }

  /** The page's address as a browser elsewhere would write it, with no slash at the end. */
  private static String urlOf(Serving now) {
    Optional<URI> proxy = now.settings().url();
    if (proxy.isPresent()) {
      return proxy.get().toString().replaceFirst("/*$", "");
    }
    Address.Tcp address = now.settings().address();
    if (now.socket().getAddress().isAnyLocalAddress()) {
      address = new Address.Tcp(Posix.hostName(), address.port());
    }
    return (now.tls().isPresent() ? "https://" : "http://") + address;
  }

  private void serve(WebSettings next) throws IOException {
    InetSocketAddress socket = next.address().resolve();
    Optional<WebTls> tls = tlsFor(next, socket);
    loadSecrets(Set.of());
    OwnNames names = OwnNames.of(next, Posix.hostName(), tls.isPresent());
    Serving before = serving;
    if (before != null
        && before.socket().equals(socket)
        && before.tls().isPresent() == tls.isPresent()) {
      onNetworkThread(() -> before.site().update(names, tls));
      serving = new Serving(next, socket, tls, before.site(), before.server());
      return;
    }
    stopServing();
    if (tls.isEmpty() && !Transport.isLocal(socket)) {
      LOG.warn(
          "the page on {} is in plain text: anyone on the way can read it, and take its link",
          next.address());
    }
    Site site = new Site(names, tls, sockets);
    serving = new Serving(next, socket, tls, site, new HttpServer(socket, site, clock));
  }

  /** Goes back to the old address, which had to be given up before the new one could be tried. */
  private void serveAgain(WebSettings old) {
    try {
      serve(old);
    } catch (IOException | Failure e) {
      LOG.warn("cannot serve the page on {} again: {}", old.address(), Failure.reason(e));
    }
  }

  private static Optional<WebTls> tlsFor(WebSettings settings, InetSocketAddress socket) {
    if (settings.certificate().isPresent()) {
      Path certificate = settings.certificate().get();
      return Optional.of(WebTls.given(certificate, settings.key().orElse(certificate)));
    }
    if (settings.key().isPresent()) {
      throw new Failure("--web-key needs --web-cert");
    }
    return Transport.isLocal(socket) || settings.plaintext()
        ? Optional.empty()
        : Optional.of(WebTls.selfSigned(UserPaths.state().resolve("web.key")));
  }

  /** When it returns, no page is open by a link that has been replaced. */
  private Secrets loadSecrets(Set<Access> replaced) {
    Secrets secrets = Secrets.load(secretsFile, replaced);
    onNetworkThread(() -> pages.setSecrets(secrets));
    return secrets;
  }

  private static void onNetworkThread(Runnable task) {
    CompletableFuture.runAsync(task, Transport.NETWORK).join();
  }

  private void stopServing() {
    Optional.ofNullable(serving).ifPresent(last -> last.server().close());
    serving = null;
  }
}
