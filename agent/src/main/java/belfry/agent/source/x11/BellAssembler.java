package belfry.agent.source.x11;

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
import belfry.agent.xcb.Xres;
import belfry.common.Clock;
import belfry.common.Scheduler;
import belfry.common.posix.Poller;
import belfry.v1.Origin;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Makes a bell of what the server sent: finds an event's request, or a request's volume. */
final class BellAssembler {
  private static final String ACCESSX_PREFIX = "AX_";

  /** How long an event waits for the copy of its request, which is normally there already. */
  private static final long CAUSE_NANOS = MILLISECONDS.toNanos(50);

  /** How late a bell that raises no event can be, while the display is busy. */
  private static final int PRIME_MILLIS = 400;

  /** The same where there is no XKB, and so every bell is of that kind. */
  private static final int URGENT_PRIME_MILLIS = 30;

  final RequestMatcher requests;
  final Attribution attribution;
  final WindowFinder windows;
  private final Connection x;
  private final Core core;
  private final @Nullable Xinput xinput;
  private final @Nullable RequestTap tap;
  private final ServerClock serverClock;
  private final int coreKeyboard;
  private final Clock clock;
  private long lastVainWait;

  BellAssembler(
      Connection x,
      Core core,
      @Nullable Xkb xkb,
      @Nullable Xinput xinput,
      @Nullable RequestTap tap,
      ServerClock serverClock,
      IntConsumer expect,
      Scheduler timers,
      Clock clock) {
    this.clock = clock;
    lastVainWait = clock.nanos();
    this.x = x;
    this.core = core;
    this.xinput = xinput;
    this.tap = tap;
    this.serverClock = serverClock;
    Xkb.Keyboard keyboard = xkb == null ? null : xkb.keyboard(Xkb.CORE_KEYBOARD);
    coreKeyboard = keyboard == null ? 0 : keyboard.id();
    requests =
        new RequestMatcher(
            request ->
                xkb != null
                    && !request.forced()
                    && request.kind() != BellRequest.Kind.XINPUT
                    && isOnCoreKeyboard(request),
            tap != null && tap.seesEverything(),
            tap == null
                ? () -> {}
                : new TapFlusher(tap, timers, xkb == null ? URGENT_PRIME_MILLIS : PRIME_MILLIS)
                    ::primeSoon);
    Xres xres = new Xres(x, core);
    windows = new WindowFinder(x, core, xres);
    attribution = new Attribution(x, windows, xres, this::catchUp, expect, clock);
  }

  /** Reads what the tap has seen. */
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

  /** The request that raised an event. Null if it cannot be known. */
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

  /** For a request that raises no event. Null if its device has no such bell. */
  @Nullable Bell fromRequest(RequestMatcher.Seen seen) {
    BellRequest request = seen.request();
    boolean onCore = isOnCoreKeyboard(request);
    Feedback bell =
        onCore && request.kind() != BellRequest.Kind.XINPUT
            ? core.keyboardBell()
            : xinput == null ? null : xinput.bellOf(request);
    if (bell == null) {
      return null;
    }
    XkbEvent.Bell event =
        request.asEvent(
            new XkbEvent.Header(0, seen.serverTime(), onCore ? coreKeyboard : request.device()),
            bell);
    Origin origin =
        request.forced()
            ? Origin.ORIGIN_FORCED
            : request.kind() == BellRequest.Kind.CORE ? Origin.ORIGIN_CORE : Origin.ORIGIN_DEVICE;
    return assemble(
        event,
        stamp(event.header()),
        origin,
        core.atomName(request.nameAtom()),
        attribution.identify(seen.client(), request.window()));
  }

  /** A bell from our own window, with no request to the server that another listener could hear. */
  Bell sample(int ownWindow) {
    // A class to find, and a change that makes the next sample look again.
    core.setClass(ownWindow, "xbelld", "XBellD");
    XkbEvent.Header header = new XkbEvent.Header(0, serverClock.now(), coreKeyboard);
    RequestMatcher own = new RequestMatcher(request -> true, true, () -> {});
    own.requested(x.ownerOf(ownWindow), header.time(), BellRequest.core(0));
    XkbEvent.Bell event = BellRequest.core(0).asEvent(header, new Feedback(50, 400, 100));
    return fromEvent(event, own.takeCause(event));
  }

  Bell fromEvent(XkbEvent.Bell event, RequestMatcher.@Nullable Seen cause) {
    Stamp stamp = stamp(event.header());
    String name = core.atomName(event.nameAtom());
    boolean accessX = name.startsWith(ACCESSX_PREFIX);
    Origin origin =
        accessX
            ? Origin.ORIGIN_ACCESSX
            : cause != null && cause.request().kind() == BellRequest.Kind.CORE
                ? Origin.ORIGIN_CORE
                : Origin.ORIGIN_XKB;
    Client client =
        cause != null
            ? cause.client()
            : event.window() != Core.NONE ? new Client(x.ownerOf(event.window())) : null;
    Program program =
        client == null ? Program.UNKNOWN : attribution.identify(client, event.window());
    return assemble(event, stamp, origin, name, program);
  }

  private RequestMatcher.@Nullable Seen awaitCause(XkbEvent.Bell event, RequestTap from) {
    // One wait serves every event that was rung before it ended, so a run of them costs no more.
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

  static Bell assemble(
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
