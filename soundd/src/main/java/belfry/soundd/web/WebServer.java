package belfry.soundd.web;

import static java.util.Objects.requireNonNull;

import belfry.common.Clock;
import belfry.common.Failure;
import belfry.common.Threads;
import belfry.common.options.Settings;
import belfry.common.paths.Address;
import belfry.common.paths.UserPaths;
import belfry.common.posix.Posix;
import belfry.common.rpc.transport.Transport;
import belfry.soundd.mix.Playback;
import belfry.soundd.web.server.HttpServer;
import belfry.v1.WebLinks;
import belfry.v1.WebLinksRequest;
import belfry.v1.WebStatus;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves the page as the settings ask, and follows their changes. */
public final class WebServer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(WebServer.class);

  private record Serving(WebSettings settings, InetSocketAddress socket, HttpServer server) {}

  private final ScheduledThreadPoolExecutor thread =
      new ScheduledThreadPoolExecutor(
          1, Threads.named("web"), new ThreadPoolExecutor.DiscardPolicy());
  private final Secrets secrets = new Secrets(UserPaths.state().resolve("web"));
  private final OpenPages pages;
  private final PageSocket.Shared shared;
  private volatile Site.@Nullable Guards guards;
  private volatile @Nullable Serving serving;
  private volatile @Nullable Settings lastSettings;
  private volatile String wanted = "";
  private volatile String problem = "";

  public WebServer(Controls controls, Playback playback, Clock clock) {
    pages = new OpenPages(playback, clock);
    RoomFeed room = new RoomFeed(controls, pages.all(), thread, clock);
    shared =
        new PageSocket.Shared(
            secrets,
            pages,
            new BellFeed(controls.log(), pages.all()),
            room,
            new PageCommands(controls, thread, room),
            clock);
  }

  /**
   * The settings must have {@code --web}. If it throws a {@link Failure}, the status tells of that
   * too.
   */
  public synchronized void apply(Settings settings) {
    lastSettings = settings;
    WebSettings next = WebSettings.of(settings).orElseThrow();
    wanted = next.address().toString();
    Serving before = serving;
    try {
      serve(next);
      problem = "";
    } catch (IOException | Failure e) {
      problem = "cannot serve the page on " + wanted + ": " + Failure.reason(e);
      if (before != null && serving == null) {
        serveAgain(before.settings());
      }
      throw new Failure(problem);
    }
  }

  /** For when the sounds have been scanned again. */
  public void soundsChanged() {
    shared.room().refreshAllSoon();
  }

  public WebStatus status() {
    return WebStatus.newBuilder()
        .setAddress(wanted)
        .setProblem(problem)
        .setPages(pages.all().size())
        .setListening(pages.listening(Access.FULL))
        .build();
  }

  public synchronized WebLinks links(WebLinksRequest request) {
    if (serving == null) {
      // Whoever had the port may have left.
      apply(requireNonNull(lastSettings));
    }
    Serving now = requireNonNull(serving);
    Set<Access> replaced = EnumSet.allOf(Access.class);
    replaced.removeIf(
        access -> !(access == Access.FULL ? request.getReplace() : request.getReplaceView()));
    loadSecrets(replaced);
    Optional<WebTls> tls = requireNonNull(guards).tls();
    Address.Tcp address = now.settings().address();
    Address.Tcp named =
        now.socket().getAddress().isAnyLocalAddress()
            ? new Address.Tcp(Posix.hostName(), address.port())
            : address;
    String base =
        now.settings()
                .url()
                .map(url -> url.toString().replaceFirst("/*$", ""))
                .orElse((tls.isPresent() ? "https://" : "http://") + named)
            + "/#";
    return WebLinks.newBuilder()
        .setUrl(base + secrets.of(Access.FULL))
        .setViewUrl(base + secrets.of(Access.VIEW))
        .setLoopback(
            Transport.isLocal(now.socket()) && now.settings().url().isEmpty()
                ? address.toString()
                : "")
        .setCertificate(tls.map(WebTls::ownFingerprint).orElse(""))
        .build();
  }

  @Override
  public synchronized void close() {
    stopServing();
    thread.shutdownNow();
  }

  private void serve(WebSettings next) throws IOException {
    InetSocketAddress socket = next.address().resolve();
    Optional<WebTls> tls = tlsFor(next, socket);
    loadSecrets(Set.of());
    Serving before = serving;
    boolean stays =
        before != null
            && before.socket().equals(socket)
            && requireNonNull(guards).tls().isPresent() == tls.isPresent();
    if (!stays) {
      stopServing();
      if (tls.isEmpty() && !Transport.isLocal(socket)) {
        LOG.warn(
            "the page on {} is in plain text: anyone on the way can read it, and take its link",
            next.address());
      }
    }
    guards = new Site.Guards(OwnNames.of(next, Posix.hostName(), tls.isPresent()), tls);
    serving =
        new Serving(
            next,
            socket,
            stays
                ? requireNonNull(before).server()
                : new HttpServer(socket, new Site(() -> requireNonNull(guards), shared)));
  }

  /** The old port had to be given up before the new one could be tried. */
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

  /** Old pages are closed on the network thread, so that none is being admitted meanwhile. */
  private void loadSecrets(Set<Access> replaced) {
    secrets.load(replaced);
    CompletableFuture.runAsync(
            () ->
                pages.all().stream()
                    .filter(page -> secrets.check(page.secret).isEmpty())
                    .forEach(page -> page.refuse(Page.WRONG_SECRET)),
            Transport.loop())
        .join();
  }

  private void stopServing() {
    Optional.ofNullable(serving).ifPresent(last -> last.server().close());
    serving = null;
  }
}
