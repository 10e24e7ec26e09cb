package belfry.soundd.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import belfry.common.Text;
import belfry.soundd.web.server.HttpServer;
import io.grpc.netty.shaded.io.netty.channel.ChannelHandlerContext;
import io.grpc.netty.shaded.io.netty.channel.ChannelInboundHandlerAdapter;
import io.grpc.netty.shaded.io.netty.channel.ChannelPipeline;
import io.grpc.netty.shaded.io.netty.handler.codec.http.FullHttpResponse;
import io.grpc.netty.shaded.io.netty.handler.codec.http.HttpMethod;
import io.grpc.netty.shaded.io.netty.handler.codec.http.HttpRequest;
import io.grpc.netty.shaded.io.netty.handler.codec.http.HttpResponseStatus;
import io.grpc.netty.shaded.io.netty.handler.codec.http.websocketx.WebSocketFrameAggregator;
import io.grpc.netty.shaded.io.netty.handler.codec.http.websocketx.WebSocketServerProtocolConfig;
import io.grpc.netty.shaded.io.netty.handler.codec.http.websocketx.WebSocketServerProtocolHandler;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Serves the page's files, which hold nothing of the user's, and hands its socket on. Only the last
 * part of a path counts, so a proxy may put it under any other. Runs on the network thread.
 */
final class Site implements HttpServer.Responder {
  private static final int MAX_MESSAGE_BYTES = 8192;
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
          "main.js",
          "alerts.js",
          "bells.js",
          "controls.js",
          "dom.js",
          "link.js",
          "lists.js",
          "machines.js",
          "player.js",
          "sounds.js",
          "status.js");

  /** What a reload may change without closing the port. */
  record Guards(OwnNames names, Optional<WebTls> tls) {}

  private final Map<String, byte[]> files = new HashMap<>();
  private final Supplier<Guards> guards;
  private final PageSocket.Shared shared;

  Site(Supplier<Guards> guards, PageSocket.Shared shared) throws IOException {
    this.guards = guards;
    this.shared = shared;
    for (String name : FILES) {
      try (InputStream file = requireNonNull(Site.class.getResourceAsStream(name), name)) {
        files.put(name, file.readAllBytes());
      }
    }
  }

  @Override
  public void prepare(ChannelPipeline pipeline) {
    guards
        .get()
        .tls()
        .ifPresent(tls -> pipeline.addFirst(tls.context().newHandler(pipeline.channel().alloc())));
    pipeline.addLast(
        new ChannelInboundHandlerAdapter() {
          @Override
          public void channelRead(ChannelHandlerContext client, Object part) {
            if (part instanceof HttpRequest request && opensSocket(request)) {
              becomeSocket(client);
            }
            client.fireChannelRead(part);
          }
        });
  }

  @Override
  public FullHttpResponse answer(HttpRequest request) {
    FullHttpResponse response = find(request);
    HEADERS.forEach(response.headers()::set);
    return response;
  }

  private FullHttpResponse find(HttpRequest request) {
    String name = nameIn(request);
    byte[] file = files.get(name);
    if (!guards.get().names().isOurs(request.headers().get("Host", ""))) {
      return refusal(
          HttpResponseStatus.FORBIDDEN,
          "Belfry does not know itself by this name. If it is yours, give soundd --web-url.");
    }
    // A request for the socket gets this far only if it was refused.
    if (name.equals("socket")) {
      return refusal(
          HttpResponseStatus.FORBIDDEN,
          "This site may not use Belfry. If it is your proxy, give soundd --web-url.");
    }
    if (!request.method().equals(HttpMethod.GET)) {
      return refusal(HttpResponseStatus.METHOD_NOT_ALLOWED, "Only GET is served.");
    }
    return file == null
        ? refusal(
            HttpResponseStatus.NOT_FOUND,
            "There is no such file. The link that bellctl web prints has a slash before its #.")
        : HttpServer.response(
            HttpResponseStatus.OK,
            TYPES.getOrDefault(name.substring(name.indexOf('.') + 1), TEXT),
            file);
  }

  private boolean opensSocket(HttpRequest request) {
    OwnNames names = guards.get().names();
    String host = request.headers().get("Host", "");
    return nameIn(request).equals("socket")
        && names.isOurs(host)
        && names.mayConnect(request.headers().get("Origin"), host);
  }

  /** Each goes in right after {@code client}, so the last here is the first to read. */
  private void becomeSocket(ChannelHandlerContext client) {
    client
        .pipeline()
        .addAfter(client.name(), null, new PageSocket(shared))
        .addAfter(client.name(), null, new WebSocketFrameAggregator(MAX_MESSAGE_BYTES))
        .addAfter(
            client.name(),
            null,
            new WebSocketServerProtocolHandler(
                WebSocketServerProtocolConfig.newBuilder()
                    .websocketPath("/")
                    .checkStartsWith(true)
                    .maxFramePayloadLength(MAX_MESSAGE_BYTES)
                    .build()))
        .addAfter(client.name(), null, new FrameLimit(shared.clock()));
  }

  private static String nameIn(HttpRequest request) {
    String name = Text.lastPart(request.uri().replaceFirst("\\?.*", ""));
    return name.isEmpty() ? "index.html" : name;
  }

  private static FullHttpResponse refusal(HttpResponseStatus status, String why) {
    return HttpServer.response(status, TEXT, (why + "\n").getBytes(UTF_8));
  }
}
