package belfry.soundd.web;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.Pools;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.ByteArrayOutputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;

/** A page's socket, driven by a test. It answers heartbeats and confirms sound. */
final class FakePage implements AutoCloseable, WebSocket.Listener {
  /** A piece of sound: where it begins in its run, and its length, both in frames. */
  record Piece(long offset, int frames) {}

  static final String SHOW = show("");
  private static final HttpClient CLIENT = HttpClient.newHttpClient();

  /** Every message but the heartbeats, until {@link #next} takes it. */
  final BlockingQueue<JsonObject> messages = new LinkedBlockingQueue<>();

  final BlockingQueue<Piece> pieces = new LinkedBlockingQueue<>();
  private final ByteArrayOutputStream sound = new ByteArrayOutputStream();
  private final Semaphore beats = new Semaphore(0);
  private final CompletableFuture<Integer> closed = new CompletableFuture<>();
  private final StringBuilder text = new StringBuilder();
  private final WebSocket socket;

  FakePage(String link) {
    String[] parts = link.split("#", -1);
    URI address = URI.create(parts[0].replaceFirst("^http", "ws") + "socket");
    socket = CLIENT.newWebSocketBuilder().buildAsync(address, this).join();
    send("{type: hello, secret: '" + parts[1] + "'}");
  }

  /** The message that asks for the lists, with that search among the machines. */
  static String show(String search) {
    return "{type: show, machines: {search: '%s', order: name, first: 0}, assignments: {search: '', order: '', first: 0}, sounds: {search: '', order: '', first: 0}}"
        .formatted(search);
  }

  /** {@code json} may leave out quotes. */
  FakePage send(String json) {
    return sendAsItIs(JsonParser.parseString(json).toString());
  }

  synchronized FakePage sendAsItIs(String message) {
    socket.sendText(message, true).exceptionally(gone -> socket).join();
    return this;
  }

  synchronized void ping() {
    socket.sendPing(ByteBuffer.allocate(125)).exceptionally(gone -> socket).join();
  }

  /** The body of the next message of that type. */
  JsonElement next(String type) throws InterruptedException {
    while (true) {
      JsonObject message = requireNonNull(messages.poll(30, SECONDS), "no " + type);
      if (message.get("type").getAsString().equals(type)) {
        return message.get("body");
      }
    }
  }

  void awaitMoreBeats(int count) throws InterruptedException {
    beats.drainPermits();
    assertThat(beats.tryAcquire(count, 30, SECONDS)).as("heartbeats").isTrue();
  }

  /** Waits for the connection to end. The code is 0 if it broke. */
  int closeCode() {
    return closed.orTimeout(30, SECONDS).join();
  }

  @Override
  public CompletionStage<?> onText(WebSocket from, CharSequence part, boolean last) {
    text.append(part);
    if (last) {
      JsonObject message = JsonParser.parseString(text.toString()).getAsJsonObject();
      text.setLength(0);
      if (message.get("type").getAsString().equals("beat")) {
        beats.release();
        Pools.WORK.execute(() -> send("{type: beat, stamp: " + message.get("body") + "}"));
      } else {
        messages.add(message);
      }
    }
    from.request(1);
    return null;
  }

  @Override
  public CompletionStage<?> onBinary(WebSocket from, ByteBuffer part, boolean last) {
    byte[] bytes = new byte[part.remaining()];
    part.get(bytes);
    sound.writeBytes(bytes);
    if (last) {
      ByteBuffer piece = ByteBuffer.wrap(sound.toByteArray()).order(ByteOrder.LITTLE_ENDIAN);
      sound.reset();
      long stamp = (long) piece.getDouble();
      pieces.add(new Piece((long) piece.getDouble(), piece.remaining() / (2 * Short.BYTES)));
      Pools.WORK.execute(() -> send("{type: playing, stamp: " + stamp + "}"));
    }
    from.request(1);
    return null;
  }

  @Override
  public CompletionStage<?> onClose(WebSocket from, int code, String reason) {
    closed.complete(code);
    return null;
  }

  @Override
  public void onError(WebSocket from, Throwable error) {
    closed.complete(0);
  }

  @Override
  public void close() {
    socket.abort();
  }
}
