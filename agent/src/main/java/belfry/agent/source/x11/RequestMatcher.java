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
 * The bell requests that have been seen and not yet dealt with, each tied to its client.
 *
 * <p>The server sends a request's copy and the event that it raises on two connections, in the same
 * order. So the oldest request that explains an event is its cause, and any before that one failed.
 */
final class RequestMatcher implements RequestTap.Observer {
  /** Beyond this many, the rest of a flood waits undecoded. */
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

  /** {@code tracksClients}: whether we are told when an id passes to another client. */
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
    // In a flood the server can lose the primer, which then never asks for the next.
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

  /** The request that raised an event, if it has been seen. */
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

  /** Whether a request from after this time has come, so that none from before it still can. */
  boolean hasPassed(int serverTime) {
    return !awaitingEvent.isEmpty() && awaitingEvent.getLast().serverTime() - serverTime > 0;
  }

  /** For when requests pile up and no event comes: they all failed. */
  void forgetUnanswered() {
    awaitingEvent.clear();
  }

  /** For when a request went missing: so may have the news that an id changed hands. */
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
