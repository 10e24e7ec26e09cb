package belfry.agent.source.x11;

import belfry.agent.xcb.BellRequest;
import belfry.agent.xcb.RequestTap;
import belfry.agent.xcb.XkbEvent;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds out who rang, by pairing each bell event with the request that raised it.
 *
 * <p>An XKB event has a bell's volume but not its client. RECORD's copy of the request has the
 * client. The server sends the two on different connections, but in the same order. So the oldest
 * waiting request that explains an event is its cause, and any request before that one has failed.
 */
final class RequestMatcher implements RequestTap.Observer {
  /** When this many are waiting, the rest of a flood is left undecoded until there is room. */
  private static final int MAX_WAITING = 4096;

  /** A request this much older than an event did not raise it. */
  private static final int MAX_GAP_MILLIS = 250;

  record Seen(Client client, int serverTime, BellRequest request) {}

  private final Predicate<BellRequest> raisesEvent;
  private final boolean tracksClients;
  private final Runnable primeSoon;
  private final Map<Integer, Client> clients = new HashMap<>();
  private final Deque<Seen> awaitingEvent = new ArrayDeque<>();
  private final Deque<Seen> eventless = new ArrayDeque<>();
  private final Deque<Client> newcomers = new ArrayDeque<>();

  /** {@code tracksClients} says whether the tap tells us when an id passes to another client. */
  RequestMatcher(Predicate<BellRequest> raisesEvent, boolean tracksClients, Runnable primeSoon) {
    this.raisesEvent = raisesEvent;
    this.tracksClients = tracksClients;
    this.primeSoon = primeSoon;
  }

  @Override
  public void arrived(int base) {
    Client client = new Client(base);
    Client previous = clients.put(base, client);
    if (previous != null) {
      previous.gone = true;
      previous.succeeded = true;
    }
    newcomers.add(client);
  }

  @Override
  public void requested(int base, int serverTime, BellRequest request) {
    (raisesEvent.test(request) ? awaitingEvent : eventless)
        .add(new Seen(client(base), serverTime, request));
    // In a flood the server can lose our primer. We would then never be told to send the next, so
    // every request asks for one.
    primeSoon.run();
  }

  @Override
  public void left(int base) {
    client(base).gone = true;
  }

  @Override
  public void needsPriming() {
    primeSoon.run();
  }

  boolean isFull() {
    return awaitingEvent.size() + eventless.size() + newcomers.size() >= MAX_WAITING;
  }

  /** Removes and returns the request that raised an event, or null if it has not been seen. */
  @Nullable Seen takeCause(XkbEvent.Bell event) {
    int time = event.header().time();
    while (!awaitingEvent.isEmpty()
        && time - awaitingEvent.getFirst().serverTime() > MAX_GAP_MILLIS) {
      awaitingEvent.removeFirst();
    }
    int failed = 0;
    for (Seen seen : awaitingEvent) {
      if (seen.serverTime() - time > 0) {
        return null;
      }
      if (seen.request().explains(event)) {
        for (int i = 0; i <= failed; i++) {
          awaitingEvent.removeFirst();
        }
        return seen;
      }
      failed++;
    }
    return null;
  }

  /**
   * Whether a request from after this time has arrived. If so, none from before it is still on its
   * way.
   */
  boolean hasPassed(int serverTime) {
    return !awaitingEvent.isEmpty() && awaitingEvent.getLast().serverTime() - serverTime > 0;
  }

  /** Drops the waiting requests. When they pile up and no event comes, they have all failed. */
  void forgetUnanswered() {
    awaitingEvent.clear();
  }

  /**
   * Forgets every client. When a request has gone missing, the news that an id changed hands may
   * have gone with it.
   */
  void forgetClients() {
    clients.clear();
  }

  @Nullable Seen takeEventless() {
    return eventless.poll();
  }

  @Nullable Client takeNewcomer() {
    return newcomers.poll();
  }

  private Client client(int base) {
    return tracksClients ? clients.computeIfAbsent(base, Client::new) : new Client(base);
  }
}
