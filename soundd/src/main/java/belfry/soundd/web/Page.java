package belfry.soundd.web;

import belfry.common.Clock;
import belfry.common.rpc.transport.Transport;
import belfry.soundd.web.server.WebSocket;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** One open page that has shown a link's secret. It belongs to the network thread. */
final class Page {
  private static final int BEAT_MILLIS = 2000;

  final Access access;
  final String secret;

  private final WebSocket socket;
  private final Clock clock;
  private final AnswerTimer beats;
  private final AnswerTimer sounds;

  /** The latest message of each type that {@link #show} has sent. */
  private final Map<String, PageMessage> shown = new HashMap<>();

  private Optional<RoomFeed.View> view = Optional.empty();
  private Runnable cancelBeat = () -> {};
  private boolean listening;

  Page(WebSocket socket, Access access, String secret, Clock clock) {
    this.socket = socket;
    this.access = access;
    this.secret = secret;
    this.clock = clock;
    beats = new AnswerTimer(Transport.NETWORK, socket::hangUp);
    sounds = new AnswerTimer(Transport.NETWORK, socket::hangUp);
  }

  /** Which part of each list it shows. It is empty while the tab is hidden. */
  Optional<RoomFeed.View> view() {
    return view;
  }

  void setView(Optional<RoomFeed.View> newView) {
    view = newView;
  }

  /** Sends a heartbeat now, and goes on doing so. */
  void beat() {
    long stamp = SoundPieces.stamp(clock);
    send("beat", stamp);
    beats.sent(stamp);
    cancelBeat = Transport.NETWORK.after(BEAT_MILLIS, this::beat);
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
      socket.send(piece);
    }
  }

  void send(String type, Object body) {
    socket.send(PageMessage.of(type, body).json());
  }

  /** Sends the message unless the page shows just that already. */
  void show(PageMessage message) {
    if (!message.equals(shown.put(message.type(), message))) {
      socket.send(message.json());
    }
  }

  /** Makes {@link #show} send everything again. */
  void forgetShown() {
    shown.clear();
  }

  void close(int code) {
    socket.close(code);
  }

  /** Stops the timers, once the socket has closed. */
  void closed() {
    cancelBeat.run();
    beats.stop();
    setListening(false);
  }
}
