package belfry.agent.source.x11;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Program;
import belfry.agent.bell.Stamp;
import belfry.agent.bell.Tone;
import belfry.agent.xcb.BellRequest;
import belfry.agent.xcb.Connection;
import belfry.agent.xcb.Core;
import belfry.agent.xcb.Feedback;
import belfry.agent.xcb.RequestTap;
import belfry.agent.xcb.Xinput;
import belfry.agent.xcb.Xkb;
import belfry.agent.xcb.XkbEvent;
import belfry.common.Clock;
import belfry.common.Scheduler;
import belfry.common.posix.Poller;
import belfry.v1.Origin;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Puts a bell together from what the server sent. An event lacks the client that rang, so we find
 * its request. A request with no event lacks the volume, so we ask for the device's.
 */
final class BellAssembler {
  private static final String ACCESSX_PREFIX = "AX_";

  /** How long an event waits for the copy of its request, which has normally arrived already. */
  private static final long CAUSE_NANOS = MILLISECONDS.toNanos(50);

  /**
   * How long a bell that raises no event may sit in the server's buffer while the display is busy.
   */
  private static final int PRIME_MILLIS = 400;

  /** The same limit for a server with no XKB, where no bell raises an event. */
  private static final int URGENT_PRIME_MILLIS = 30;

  /** An X server's bell until {@code xset b} changes it. */
  private static final Feedback DEFAULT_SETTINGS = new Feedback(50, 400, 100);

  final RequestMatcher requests;
  private final Attribution attribution;
  private final Connection x;
  private final Core core;
  private final @Nullable Xkb xkb;
  private final @Nullable Xinput xinput;
  private final @Nullable RequestTap tap;
  private final ServerClock serverClock;
  private final int coreKeyboard;
  private final Clock clock;
  private Feedback lastKeyboardBell;
  private long lastVainWait;

  BellAssembler(
      XServer server,
      @Nullable Xkb xkb,
      @Nullable Xinput xinput,
      @Nullable RequestTap tap,
      WindowFinder windows,
      ServerClock serverClock,
      IntConsumer expect,
      Scheduler timers,
      Clock clock) {
    this.xkb = xkb;
    this.xinput = xinput;
    this.tap = tap;
    this.serverClock = serverClock;
    this.clock = clock;
    x = server.connection();
    core = server.core();
    lastVainWait = clock.nanos();
    lastKeyboardBell = requireNonNullElse(core.keyboardBell(), DEFAULT_SETTINGS);
    Xkb.Keyboard keyboard = xkb == null ? null : xkb.keyboard(Xkb.CORE_KEYBOARD);
    coreKeyboard = keyboard == null ? 0 : keyboard.id();
    Runnable primeSoon = () -> {};
    if (tap != null) {
      int interval = xkb == null ? URGENT_PRIME_MILLIS : PRIME_MILLIS;
      primeSoon = new TapFlusher(tap::prime, interval, timers, clock)::primeSoon;
    }
    requests =
        new RequestMatcher(this::raisesEvent, tap != null && tap.seesEverything(), primeSoon);
    attribution = new Attribution(windows, this::catchUp, expect, clock);
  }

  /** Learns the process of one client that has just connected. Returns false if there is none. */
  boolean meetNewcomer() {
    Client newcomer = requests.takeNewcomer();
    if (newcomer != null) {
      attribution.process(newcomer);
    }
    return newcomer != null;
  }

  /** Reads what the tap has seen, as far as there is room for it. */
  void catchUp() {
    boolean more = true;
    while (more && tap != null) {
      if (requests.isFull()) {
        tap.setAside();
        return;
      }
      more = tap.poll(requests);
    }
  }

  /** Returns the request that raised an event, or null if that cannot be known. */
  RequestMatcher.@Nullable Seen causeOf(XkbEvent.Bell event) {
    RequestMatcher.Seen cause = requests.takeCause(event);
    // The server rings AccessX's bells itself, so there is no request to wait for.
    if (cause == null
        && tap != null
        && (tap.seesEverything() || BellRequest.core(0).explains(event))
        && !core.atomName(event.nameAtom()).startsWith(ACCESSX_PREFIX)) {
      cause = awaitCause(event, tap);
      if (cause == null) {
        requests.forgetClients();
      }
    }
    return cause;
  }

  /**
   * Makes the bell of a request that raises no event. Returns null if its device has no such bell.
   */
  @Nullable Bell fromRequest(RequestMatcher.Seen seen) {
    BellRequest request = seen.request();
    int device = isOnCoreKeyboard(request) ? coreKeyboard : request.device();
    XkbEvent.Header header = new XkbEvent.Header(0, seen.serverTime(), device);
    // A stamp that is made after a long wait would ask the server for its time, and wait again.
    Stamp stamp = stamp(header);
    Feedback bell = settingsFor(request);
    if (bell == null) {
      return null;
    }
    return assemble(
        request.asEvent(header, bell),
        stamp,
        originOf(request),
        core.atomName(request.nameAtom()),
        attribution.identify(seen.client(), request.window()));
  }

  /** Makes a bell from our own window. No bell request is sent, so no other listener hears it. */
  Bell sample(int ownWindow) {
    // This gives the search a class to find. It is also a change, so the next sample searches
    // afresh.
    core.setClass(ownWindow, "xbelld", "XBellD");
    XkbEvent.Header header = new XkbEvent.Header(0, serverClock.now(), coreKeyboard);
    RequestMatcher own = new RequestMatcher(request -> true, true, () -> {});
    own.requested(x.ownerOf(ownWindow), header.time(), BellRequest.core(0));
    XkbEvent.Bell event = BellRequest.core(0).asEvent(header, DEFAULT_SETTINGS);
    return fromEvent(event, own.takeCause(event));
  }

  Bell fromEvent(XkbEvent.Bell event, RequestMatcher.@Nullable Seen cause) {
    Stamp stamp = stamp(event.header());
    String name = core.atomName(event.nameAtom());
    Program program = Program.UNKNOWN;
    if (cause != null) {
      program = attribution.identify(cause.client(), event.window());
    } else if (event.window() != Core.NONE) {
      program = attribution.identify(new Client(x.ownerOf(event.window())), event.window());
    }
    return assemble(event, stamp, originOf(name, cause), name, program);
  }

  /**
   * Makes the bell that AccessX would ring for Caps Lock or Num Lock. Returns null if neither
   * changed.
   */
  @Nullable Bell fromIndicators(XkbEvent.Indicators event) {
    Xkb keyboard = requireNonNull(xkb);
    int locks =
        keyboard.indicatorBit(core.atom("Caps Lock"))
            | keyboard.indicatorBit(core.atom("Num Lock"));
    int changed = event.changed() & locks;
    if (changed == 0) {
      return null;
    }
    String name = (event.lit() & changed) == 0 ? "AX_IndicatorOff" : "AX_IndicatorOn";
    return assemble(
        BellRequest.core(0).asEvent(event.header(), keyboardBell()),
        stamp(event.header()),
        Origin.ORIGIN_ACCESSX,
        name,
        Program.UNKNOWN);
  }

  /** Returns the origin of a bell that raised no event. */
  static Origin originOf(BellRequest request) {
    if (request.forced()) {
      return Origin.ORIGIN_FORCED;
    }
    return request.kind() == BellRequest.Kind.CORE ? Origin.ORIGIN_CORE : Origin.ORIGIN_DEVICE;
  }

  /** Returns the origin of a bell event. Only its request shows whether it was a plain XBell. */
  static Origin originOf(String name, RequestMatcher.@Nullable Seen cause) {
    if (name.startsWith(ACCESSX_PREFIX)) {
      return Origin.ORIGIN_ACCESSX;
    }
    boolean plain = cause != null && cause.request().kind() == BellRequest.Kind.CORE;
    return plain ? Origin.ORIGIN_CORE : Origin.ORIGIN_XKB;
  }

  private boolean raisesEvent(BellRequest request) {
    return xkb != null && !request.alwaysSounds() && isOnCoreKeyboard(request);
  }

  /** Asks for the volume, pitch and duration of the bell that a request means. */
  private @Nullable Feedback settingsFor(BellRequest request) {
    if (isOnCoreKeyboard(request) && request.kind() != BellRequest.Kind.XINPUT) {
      return keyboardBell();
    }
    return xinput == null ? null : xinput.bellOf(request);
  }

  /** If the server is too busy to answer, its last answer stands, so that the bell is not lost. */
  private Feedback keyboardBell() {
    lastKeyboardBell = requireNonNullElse(core.keyboardBell(), lastKeyboardBell);
    return lastKeyboardBell;
  }

  private RequestMatcher.@Nullable Seen awaitCause(XkbEvent.Bell event, RequestTap from) {
    // A wait that was in vain also counts for every event that rang before it ended. So a run of
    // events without requests costs one wait, not one each.
    long now = clock.nanos();
    boolean waitedFor = serverClock.toLocal(event.header().time()) - lastVainWait < 0;
    long deadline = waitedFor ? now : now + CAUSE_NANOS;
    while (true) {
      if (requests.isFull() && !requests.hasPassed(event.header().time())) {
        requests.forgetUnanswered();
      }
      catchUp();
      RequestMatcher.Seen cause = requests.takeCause(event);
      if (cause != null || requests.hasPassed(event.header().time())) {
        return cause;
      }
      if (clock.nanos() > deadline) {
        lastVainWait = waitedFor ? lastVainWait : deadline;
        return null;
      }
      Poller.awaitReadable(from.descriptor(), 5);
    }
  }

  private boolean isOnCoreKeyboard(BellRequest request) {
    return request.device() >= Xkb.CORE_KEYBOARD || request.device() == coreKeyboard;
  }

  Stamp stamp(XkbEvent.Header header) {
    return new Stamp(
        serverClock.toLocal(header.time()), header.device(), header.serial(), header.time());
  }

  private static Bell assemble(
      XkbEvent.Bell event, Stamp stamp, Origin origin, String name, Program program) {
    Feedback sound = event.sound();
    Tone tone =
        new Tone(
            sound.percent(),
            sound.pitchHertz(),
            sound.durationMillis(),
            event.feedbackClass(),
            event.feedbackId(),
            event.eventOnly());
    return new Bell(stamp, origin, name, tone, event.window(), program);
  }
}
