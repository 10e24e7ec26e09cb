package belfry.agent.xcb;

import java.util.List;

/**
 * Two connections that are never read. Without them, X.Org can lose what it records, or hang, when
 * a RECORD client falls behind, as we do in a flood.
 *
 * <p>The server flushes its clients in the order in which they fell behind, and the first flush
 * also sends what RECORD holds. If the recorder is first in that list, its flush re-enters itself,
 * and drops data or never ends. If it is second, it can be unlinked under the loop, which then
 * never ends. These two connections are behind from the start, so the recorder is never first or
 * second.
 *
 * <p>They cost the server two failed writes whenever it flushes its clients. They do not fill the
 * large buffers of TCP. Over TCP the agent relies on always reading, so it must not be left stopped
 * through a flood.
 */
final class RecordGuard implements AutoCloseable {
  /** A local socket is full after 278 replies; this allows for a much larger buffer. */
  private static final int UNREAD_REPLIES = 2048;

  private final List<Connection> laggards;

  RecordGuard(Connection control) {
    laggards = List.of(fallBehind(control.another()), fallBehind(control.another()));
  }

  @Override
  public void close() {
    laggards.forEach(Connection::close);
  }

  private static Connection fallBehind(Connection x) {
    Xkb.declineMappingEvents(x);
    Request question = new Request(Core.GET_INPUT_FOCUS, 0, 1);
    for (int i = 0; i < UNREAD_REPLIES; i++) {
      x.ask(question);
    }
    x.flush();
    return x;
  }
}
