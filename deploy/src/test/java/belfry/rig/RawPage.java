package belfry.rig;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.ByteBuffer;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * A page's socket, driven by hand. It answers heartbeats, and nothing else unless it is told to.
 */
public final class RawPage implements AutoCloseable, WebSocket.Listener {
  public final BlockingQueue<JsonObject> messages = new LinkedBlockingQueue<>();
  public final AtomicInteger soundBytes = new AtomicInteger();
  private final CompletableFuture<Integer> closed = new CompletableFuture<>();
  private final StringBuilder text = new StringBuilder();
  private final WebSocket socket;

  public RawPage(String link) {
    String[] parts = link.split("#", -1);
    socket =
        HttpClient.newHttpClient()
            .newWebSocketBuilder()
            .buildAsync(URI.create(parts[0].replaceFirst("^http", "ws") + "socket"), this)
            .join();
    send("{type: hello, secret: '" + parts[1] + "'}");
  }

  /** {@code json} may leave out quotes. */
  public RawPage send(String json) {
    return sendAsItIs(JsonParser.parseString(json).toString());
  }

  public synchronized RawPage sendAsItIs(String message) {
    socket.sendText(message, true).exceptionally(gone -> socket).join();
    return this;
  }

  public synchronized void ping() {
    socket.sendPing(ByteBuffer.allocate(125)).exceptionally(gone -> socket).join();
  }

  /** The body of the next message of that type. */
  public JsonElement next(String type) {
    while (true) {
      JsonObject message =
          requireNonNull(Rig.unchecked(() -> messages.poll(30, SECONDS)), "no " + type);
      if (message.get("type").getAsString().equals(type)) {
        return message.get("body");
      }
    }
  }

  public int closeCode() {
    return Rig.unchecked(() -> closed.get(30, SECONDS));
  }

  @Override
  public CompletionStage<?> onText(WebSocket from, CharSequence part, boolean last) {
    text.append(part);
    if (last) {
      JsonObject message = JsonParser.parseString(text.toString()).getAsJsonObject();
      text.setLength(0);
      if (message.get("type").getAsString().equals("beat")) {
        CompletableFuture.runAsync(() -> answer(message.get("body").getAsLong()));
      } else {
        messages.add(message);
      }
    }
    from.request(1);
    return null;
  }

  private void answer(long stamp) {
    send("{type: beat, stamp: " + stamp + "}");
  }

  @Override
  public CompletionStage<?> onBinary(WebSocket from, ByteBuffer part, boolean last) {
    soundBytes.addAndGet(part.remaining());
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
