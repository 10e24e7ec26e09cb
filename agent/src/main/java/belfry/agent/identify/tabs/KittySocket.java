package belfry.agent.identify.tabs;

import static java.nio.charset.StandardCharsets.UTF_8;

import belfry.common.posix.UnixConnection;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.util.Map;

/**
 * kitty's remote control protocol. We speak it ourselves, since {@code kitty @} takes longer to
 * start than a beep may wait.
 */
final class KittySocket {
  private static final String UNIX = "unix:";
  private static final String START = "\033P@kitty-cmd";
  private static final String END = "\033\\";

  /** kitty refuses a client that is newer than itself. */
  private static final String VERSION = "[0, 14, 2]";

  /** The list has each split's environment, which takes a few KB. */
  private static final int MAX_BYTES = 4 << 20;

  private KittySocket() {}

  /** As {@link Kitty.RemoteControl#ask}. */
  static String ask(
      String address, int terminal, String command, Map<String, String> payload, int millis)
      throws IOException {
    if (!address.startsWith(UNIX)) {
      throw new IOException("kitty's remote control has no Unix socket");
    }
    JsonObject request = new JsonObject();
    request.addProperty("cmd", command);
    request.add("version", JsonParser.parseString(VERSION));
    request.add("payload", new JsonObject());
    payload.forEach(request.getAsJsonObject("payload")::addProperty);
    try (UnixConnection socket = new UnixConnection(address.substring(UNIX.length()))) {
      if (socket.peer() != terminal) {
        throw new IOException("the socket is another kitty's");
      }
      socket.write((START + request + END).getBytes(UTF_8));
      return dataOf(socket.readUntil(END, MAX_BYTES, millis));
    }
  }

  private static String dataOf(String framed) throws IOException {
    try {
      String json = framed.substring(START.length(), framed.length() - END.length());
      JsonObject answer = JsonParser.parseString(json).getAsJsonObject();
      if (!answer.get("ok").getAsBoolean()) {
        throw new IOException("kitty refuses remote control");
      }
      return answer.has("data") ? answer.get("data").getAsString() : "";
    } catch (RuntimeException e) {
      throw new IOException("kitty's answer is not as expected", e);
    }
  }
}
