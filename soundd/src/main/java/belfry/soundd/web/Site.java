package belfry.soundd.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import belfry.common.Text;
import belfry.common.rpc.transport.Transport;
import belfry.soundd.web.server.HttpServer;
import belfry.soundd.web.server.Response;
import belfry.soundd.web.server.WebRequest;
import belfry.soundd.web.server.WebSocket;
import belfry.soundd.web.server.WebTls;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * Serves the page's files and opens its WebSocket. The files hold nothing of the user's, so they
 * need no secret. Only the last part of a path counts, so a proxy may serve the page under any
 * path. It belongs to the network thread.
 */
final class Site implements HttpServer.Responder {

  private static final String SOCKET = "socket";
  private static final String TEXT = "text/plain; charset=utf-8";

  private static final Map<String, String> HEADERS =
      Map.of(
          "Content-Security-Policy",
          "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'",
          "Referrer-Policy",
          "no-referrer",
          "X-Content-Type-Options",
          "nosniff",
          "Cross-Origin-Opener-Policy",
          "same-origin",
          "Cross-Origin-Resource-Policy",
          "same-origin",
          "Cache-Control",
          "no-cache");

  private static final Map<String, String> TYPES =
      Map.of(
          "html",
          "text/html; charset=utf-8",
          "js",
          "text/javascript; charset=utf-8",
          "css",
          "text/css; charset=utf-8",
          "svg",
          "image/svg+xml");

  private static final List<String> FILES =
      List.of(
          "index.html",
          "style.css",
          "icon.svg",
          "alert.svg",
          "deaf.svg",
          "main.js",
          "bells.js",
          "controls.js",
          "dom.js",
          "jobs.js",
          "link.js",
          "lists.js",
          "machines.js",
          "notifications.js",
          "player.js",
          "rows.js",
          "sounds.js",
          "status.js",
          "storage.js",
          "tab.js",
          "worker.js");

  private final Map<String, byte[]> files = new HashMap<>();
  private final Function<WebSocket, PageSocket> sockets;
  private OwnNames names;
  private Optional<WebTls> tls;

  Site(OwnNames names, Optional<WebTls> tls, Function<WebSocket, PageSocket> sockets)
      throws IOException {
    this.names = names;
    this.tls = tls;
    this.sockets = sockets;
    for (String name : FILES) {
      try (InputStream file = requireNonNull(Site.class.getResourceAsStream(name), name)) {
        files.put(name, file.readAllBytes());
      }
    }
  }

  /** Changes what a reload can change without closing the port. */
  void update(OwnNames newNames, Optional<WebTls> newTls) {
    Transport.NETWORK.check();
    names = newNames;
    tls = newTls;
  }

  @Override
  public Optional<WebTls> tls() {
    return tls;
  }

  @Override
  public Optional<WebSocket.Listener> open(WebRequest request, WebSocket socket) {
    String host = hostOf(request);
    boolean allowed =
        fileIn(request).equals(SOCKET)
            && names.isOurs(host)
            && names.mayConnect(request.headers().get("origin"), host);
    return allowed ? Optional.of(sockets.apply(socket)) : Optional.empty();
  }

  @Override
  public Response answer(WebRequest request) {
    return find(request).withHeaders(HEADERS);
  }

  private Response find(WebRequest request) {
    String name = fileIn(request);
    if (!names.isOurs(hostOf(request))) {
      return refusal(
          Response.FORBIDDEN,
          "Belfry does not know itself by this name. If it is yours, give soundd --web-url.");
    }
    // A request for the socket gets this far only if it was refused.
    if (name.equals(SOCKET)) {
      return refusal(
          Response.FORBIDDEN,
          "This site may not use Belfry. If it is your proxy, give soundd --web-url.");
    }
    if (!request.method().equals("GET")) {
      return refusal(Response.METHOD_NOT_ALLOWED, "Only GET is served.");
    }
    byte[] file = files.get(name);
    if (file == null) {
      return refusal(
          Response.NOT_FOUND,
          "There is no such file. The link that bellctl web prints has a slash before its #.");
    }
    String suffix = name.substring(name.indexOf('.') + 1);
    return Response.of(Response.OK, TYPES.getOrDefault(suffix, TEXT), file);
  }

  private static String hostOf(WebRequest request) {
    return request.headers().getOrDefault("host", "");
  }

  private static String fileIn(WebRequest request) {
    String name = Text.lastPart(request.path());
    return name.isEmpty() ? "index.html" : name;
  }

  private static Response refusal(int status, String why) {
    return Response.of(status, TEXT, (why + "\n").getBytes(UTF_8));
  }
}
