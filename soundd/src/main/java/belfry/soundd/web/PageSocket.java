package belfry.soundd.web;

import belfry.common.Clock;
import belfry.common.posix.Posix;
import belfry.soundd.web.server.HttpServer;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.grpc.netty.shaded.io.netty.channel.Channel;
import io.grpc.netty.shaded.io.netty.channel.ChannelHandlerContext;
import io.grpc.netty.shaded.io.netty.channel.SimpleChannelInboundHandler;
import io.grpc.netty.shaded.io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads one page's messages, on the network thread. The first must hold a link's secret. Anything
 * that our own page would not send ends the connection.
 */
final class PageSocket extends SimpleChannelInboundHandler<TextWebSocketFrame> {
  /** What the sockets of one daemon share. */
  record Shared(
      Secrets secrets,
      OpenPages pages,
      BellFeed bells,
      RoomFeed room,
      PageCommands commands,
      Clock clock) {}

  private final Shared shared;
  private @Nullable Page page;

  PageSocket(Shared shared) {
    this.shared = shared;
  }

  @Override
  protected void channelRead0(ChannelHandlerContext client, TextWebSocketFrame frame) {
    if (!client.channel().isActive()) {
      return;
    }
    JsonObject message = JsonParser.parseString(frame.text()).getAsJsonObject();
    if (page == null) {
      admit(client.channel(), message.get("secret").getAsString());
    } else {
      obey(page, message);
    }
  }

  private void admit(Channel channel, String secret) {
    Page candidate =
        shared
            .secrets()
            .check(secret)
            .map(access -> new Page(channel, access, secret, shared.clock()))
            .orElse(null);
    if (candidate == null || !shared.pages().add(candidate)) {
      Page.refuse(channel, candidate == null ? Page.WRONG_SECRET : Page.TOO_MANY);
      return;
    }
    page = candidate;
    HttpServer.keepOpen(channel);
    candidate.beat();
    candidate.send(
        "welcome",
        Map.of(
            "host",
            Posix.hostName(),
            "full",
            candidate.access == Access.FULL,
            "unixMillis",
            shared.clock().epochMillis()));
    shared.bells().welcome(candidate);
  }

  private void obey(Page from, JsonObject message) {
    switch (message.get("type").getAsString()) {
      case "beat" -> from.answeredBeat(message.get("stamp").getAsLong());
      case "playing" -> {
        from.answeredSound(message.get("stamp").getAsLong());
        shared.pages().confirm(from, message.get("stamp").getAsLong());
      }
      case "listen" -> {
        from.setListening(message.get("on").getAsBoolean());
        shared.pages().routeSound();
        from.send("listening", from.isListening());
        shared.room().refreshSoon();
      }
      case "show" -> {
        boolean wasHidden = from.view == null;
        from.view =
            new RoomFeed.View(
                Excerpt.Query.of(message.getAsJsonObject("machines")),
                Excerpt.Query.of(message.getAsJsonObject("sounds")));
        if (wasHidden) {
          shared.room().refreshAllSoon();
        } else {
          shared.room().refreshSoon();
        }
      }
      case "hide" -> from.view = null;
      default -> shared.commands().run(from, message);
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext client) {
    if (page != null) {
      page.closed();
      shared.pages().remove(page);
      shared.bells().stopIfUnwatched();
      shared.room().refreshSoon();
    }
    client.fireChannelInactive();
  }
}
