package belfry.agent.source.x11;

import belfry.agent.bell.AccessXKey;
import belfry.agent.bell.Event;
import belfry.agent.bell.KeyMessage;
import belfry.agent.bell.Sender;
import belfry.agent.bell.Stamp;
import belfry.agent.source.Receiver;
import belfry.agent.xcb.BellRequest;
import belfry.agent.xcb.Connection;
import belfry.agent.xcb.Packet;
import belfry.agent.xcb.Xkb;
import belfry.agent.xcb.XkbEvent;
import belfry.common.posix.Poller;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Reads what the X server sends, and passes on each bell once. Most bells come as an XKB event. The
 * rest come only as the tap's copy of their request.
 */
final class DisplayReader {
  /** A step skips at most this many bells, so that a flood cannot starve the other sources. */
  private static final int MAX_SKIPPED_AT_ONCE = 2048;

  private final Connection x;
  private final @Nullable Xkb xkb;
  private final BellAssembler assembler;
  private final RequestMatcher requests;
  private final FloodSkipper skipper;
  private final Receiver receiver;
  private final Consumer<Packet> otherEvents;
  private final Runnable onLoss;
  private Predicate<BellRequest> wanted = request -> !request.alwaysSounds();

  /** {@code otherEvents} gets the events that are not XKB's. */
  DisplayReader(
      Connection x,
      @Nullable Xkb xkb,
      BellAssembler assembler,
      FloodSkipper skipper,
      Receiver receiver,
      Consumer<Packet> otherEvents,
      Runnable onLoss) {
    this.x = x;
    this.xkb = xkb;
    this.assembler = assembler;
    this.skipper = skipper;
    this.receiver = receiver;
    this.otherEvents = otherEvents;
    this.onLoss = onLoss;
    requests = assembler.requests;
  }

  /** Chooses which of the requests that raise no event become bells. */
  void wantRequests(Predicate<BellRequest> test) {
    wanted = test;
  }

  /** Deals with one thing that has come, and returns false if there was none. */
  boolean step() {
    x.flush();
    assembler.catchUp();
    Packet packet = x.pollEvent();
    // The time for questions starts here, since catching up with the tap may be slow.
    x.setTimeout(DisplaySource.TIMEOUT_MILLIS);
    if (x.isLost()) {
      onLoss.run();
      return true;
    }
    if (packet != null) {
      takeEvents(packet);
      return true;
    }
    if (takeEventless() || assembler.meetNewcomer()) {
      return true;
    }
    boolean full = requests.isFull();
    // In a flood, requests arrive ahead of their events, so we wait before we give those up.
    if (full && !Poller.awaitReadable(x.descriptor(), DisplaySource.TIMEOUT_MILLIS)) {
      requests.forgetUnanswered();
    }
    return full;
  }

  /** Takes one event, and any skipped bells that come before it. */
  private void takeEvents(Packet first) {
    Packet packet = first;
    for (int i = 0; packet != null && !take(packet); i++) {
      packet = i < MAX_SKIPPED_AT_ONCE ? x.pollEvent() : null;
    }
    skipper.count();
  }

  /**
   * Takes one request that raises no event, and any skipped or unwanted ones that come before it.
   * Returns whether there was any.
   */
  private boolean takeEventless() {
    RequestMatcher.Seen seen = requests.takeEventless();
    boolean any = seen != null;
    while (seen != null && (!wanted.test(seen.request()) || skipper.skips(seen.client()))) {
      seen = requests.takeEventless();
    }
    skipper.count();
    if (seen != null) {
      pass(assembler.fromRequest(seen));
    }
    return any;
  }

  /** Returns false if the event was a bell that is skipped. */
  private boolean take(Packet packet) {
    XkbEvent event = xkb == null ? null : xkb.decode(packet);
    if (event == null) {
      otherEvents.accept(packet);
    } else if (event instanceof XkbEvent.Bell bell) {
      RequestMatcher.Seen cause = assembler.causeOf(bell);
      if (skipper.skips(cause == null ? null : cause.client())) {
        return false;
      }
      pass(assembler.fromEvent(bell, cause));
    } else if (event instanceof XkbEvent.AccessX key) {
      Stamp stamp = assembler.stamp(key.header());
      pass(
          new AccessXKey(
              stamp, key.keycode(), key.detail(), key.slowKeysDelay(), key.debounceDelay()));
    } else if (event instanceof XkbEvent.Message key) {
      Stamp stamp = assembler.stamp(key.header());
      pass(new KeyMessage(stamp, key.keycode(), key.press(), key.keyEventFollows(), key.bytes()));
    } else {
      pass(assembler.fromIndicators((XkbEvent.Indicators) event));
    }
    return true;
  }

  private void pass(@Nullable Event event) {
    if (event != null) {
      receiver.receive(event, Sender.NONE, Receiver.NO_REPLY);
    }
  }
}
