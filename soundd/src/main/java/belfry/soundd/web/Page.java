package belfry.soundd.web;

import belfry.common.Clock;
import belfry.common.rpc.transport.Transport;
import belfry.soundd.web.server.HttpServer;
import com.google.gson.Gson;
import io.grpc.netty.shaded.io.netty.buffer.Unpooled;
import io.grpc.netty.shaded.io.netty.channel.Channel;
import io.grpc.netty.shaded.io.netty.channel.WriteBufferWaterMark;
import io.grpc.netty.shaded.io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import io.grpc.netty.shaded.io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.grpc.netty.shaded.io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import io.grpc.netty.shaded.io.netty.handler.codec.http.websocketx.WebSocketFrame;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One open page, and the sending to it. Only {@link #send} and {@link #isListening} are called off
 * the network thread.
 */
final class Page {
  /** WebSocket close codes, which link.js knows too. */
  static final int WRONG_SECRET = 4001;

  static final int TOO_MANY = 4002;

  private static final int BEAT_MILLIS = 2000;
  private static final int MAX_UNREAD_BYTES = 1 << 20;
  private static final Gson JSON = new Gson();

  final Access access;
  final String secret;

  /** What it shows of the room. Null while it is hidden, and so is sent no list. */
  volatile RoomFeed.@Nullable View view;

  /** The latest message of each type about the room. For the thread of {@link RoomFeed}. */
  final Map<String, Object> shown = new HashMap<>();

  private final Channel channel;
  private final Clock clock;
  private final AnswerTimer beats;
  private final AnswerTimer sounds;
  private Runnable cancelBeat = () -> {};
  private volatile boolean listening;

  Page(Channel channel, Access access, String secret, Clock clock) {
    this.channel = channel;
    this.access = access;
    this.secret = secret;
    this.clock = clock;
    beats = new AnswerTimer(Transport::after, () -> HttpServer.hangUp(channel));
    sounds = new AnswerTimer(Transport::after, () -> HttpServer.hangUp(channel));
    channel
        .config()
        .setWriteBufferWaterMark(new WriteBufferWaterMark(MAX_UNREAD_BYTES, MAX_UNREAD_BYTES));
  }

  static void refuse(Channel channel, int code) {
    var unused = channel.writeAndFlush(new CloseWebSocketFrame(code, ""));
    HttpServer.hangUp(channel);
  }

  void refuse(int code) {
    refuse(channel, code);
  }

  /** Sends a heartbeat now, and goes on doing so. */
  void beat() {
    long stamp = SoundPieces.stamp(clock);
    send("beat", stamp);
    beats.sent(stamp);
    cancelBeat = Transport.after(BEAT_MILLIS, this::beat);
  }

  void answeredBeat(long stamp) {
    beats.answered(stamp);
  }

  void answeredSound(long stamp) {
    sounds.answered(stamp);
  }

  boolean isListening() {
    return listening;
  }

  void setListening(boolean on) {
    listening = on;
    sounds.stop();
  }

  void sendSound(byte[] piece, long stamp) {
    if (listening) {
      sounds.sent(stamp);
      write(new BinaryWebSocketFrame(Unpooled.wrappedBuffer(piece)));
    }
  }

  /** As JSON. link.js has the types. */
  void send(String type, Object body) {
    write(new TextWebSocketFrame(JSON.toJson(Map.of("type", type, "body", body))));
  }

  void closed() {
    cancelBeat.run();
    beats.stop();
    setListening(false);
  }

  private void write(WebSocketFrame frame) {
    boolean reading = channel.isWritable();
    var unused = channel.writeAndFlush(frame);
    if (!reading) {
      HttpServer.hangUp(channel);
    }
  }
}
