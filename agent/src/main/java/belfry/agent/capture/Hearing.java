package belfry.agent.capture;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.agent.x11.BellRequest;
import belfry.agent.x11.Connection;
import belfry.agent.x11.Core;
import belfry.agent.x11.Feedback;
import belfry.agent.x11.RequestTap;
import belfry.agent.x11.Xinput;
import belfry.agent.x11.Xkb;
import belfry.agent.x11.XkbEvent;
import belfry.agent.x11.Xres;
import belfry.common.posix.Poller;
import belfry.v1.Origin;
import org.jspecify.annotations.Nullable;

/** Makes a notice of what the server sent: finds an event's request, or a request's volume. */
final class Hearing {
  private static final String ACCESSX_PREFIX = "AX_";

  /** How long an event waits for the copy of its request, which is normally there already. */
  private static final long CAUSE_NANOS = MILLISECONDS.toNanos(50);

  /** How late a bell that raises no event can be, while the display is busy. */
  private static final int PRIME_MILLIS = 400;

  /** The same where there is no XKB, and so every bell is of that kind. */
  private static final int URGENT_PRIME_MILLIS = 30;

  final Requests requests;
  final Attribution attribution;
  final Windows windows;
  private final Connection x;
  private final Core core;
  private final @Nullable Xinput xinput;
  private final @Nullable RequestTap tap;
  private final ServerClock clock;
  private final int coreKeyboard;
  private long lastVainWait = System.nanoTime();

  Hearing(
      Connection x,
      Core core,
      @Nullable Xkb xkb,
      @Nullable Xinput xinput,
      @Nullable RequestTap tap,
      ServerClock clock,
      CaptureLoop loop) {
    this.x = x;
    this.core = core;
    this.xinput = xinput;
    this.tap = tap;
    this.clock = clock;
    Xkb.Keyboard keyboard = xkb == null ? null : xkb.keyboard(Xkb.CORE_KEYBOARD);
    coreKeyboard = keyboard == null ? 0 : keyboard.id();
    requests =
        new Requests(
            request ->
                xkb != null
                    && !request.forced()
                    && request.kind() != BellRequest.Kind.XINPUT
                    && isOnCoreKeyboard(request),
            tap != null && tap.seesEverything(),
            tap == null
                ? () -> {}
                : new Primer(tap, loop, xkb == null ? URGENT_PRIME_MILLIS : PRIME_MILLIS)
                    ::primeSoon);
    windows = new Windows(x, core);
    attribution = new Attribution(x, windows, new Xres(x, core), this::catchUp);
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

  Notice.Bell fromEvent(XkbEvent.Bell event) {
    return fromEvent(event, requests);
  }

  /** For a request that raises no event. Null if its device has no such bell. */
  Notice.@Nullable Bell fromRequest(Requests.Seen seen) {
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
    long rung = clock.toLocal(seen.serverTime());
    return new Notice.Bell(
        event,
        origin,
        core.atomName(request.nameAtom()),
        attribution.identify(seen.client(), request.window()),
        rung,
        false);
  }

  /** A bell from our own window, with no request to the server that another listener could hear. */
  Notice.Bell rehearse(int ownWindow) {
    // A class to find, and a change that makes the next rehearsal look again.
    core.setClass(ownWindow, "xbelld", "XBellD");
    XkbEvent.Header header = new XkbEvent.Header(0, clock.now(), coreKeyboard);
    Requests rehearsed = new Requests(request -> true, true, () -> {});
    rehearsed.requested(x.ownerOf(ownWindow), header.time(), BellRequest.core(0));
    return fromEvent(BellRequest.core(0).asEvent(header, new Feedback(50, 400, 100)), rehearsed);
  }

  private Notice.Bell fromEvent(XkbEvent.Bell event, Requests causes) {
    long rung = clock.toLocal(event.header().time());
    String name = core.atomName(event.nameAtom());
    // The server rings these itself, so there is no request to wait for.
    boolean accessX = name.startsWith(ACCESSX_PREFIX);
    Requests.Seen cause = causes.takeCause(event);
    if (cause == null
        && !accessX
        && tap != null
        && (tap.seesEverything() || BellRequest.core(0).explains(event))) {
      cause = awaitCause(event, tap);
      if (cause == null) {
        requests.forgetClients();
      }
    }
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
    return new Notice.Bell(event, origin, name, program, rung, causes != requests);
  }

  private Requests.@Nullable Seen awaitCause(XkbEvent.Bell event, RequestTap from) {
    // One wait serves every event that was rung before it ended, so a run of them costs no more.
    long now = System.nanoTime();
    boolean waitedFor = clock.toLocal(event.header().time()) - lastVainWait < 0;
    long deadline = waitedFor ? now : now + CAUSE_NANOS;
    while (true) {
      if (requests.isFull() && !requests.hasPassed(event.header().time())) {
        requests.forgetUnanswered();
      }
      catchUp();
      Requests.Seen cause = requests.takeCause(event);
      if (cause != null || requests.hasPassed(event.header().time())) {
        return cause;
      }
      if (System.nanoTime() > deadline) {
        lastVainWait = waitedFor ? lastVainWait : deadline;
        return null;
      }
      Poller.awaitReadable(from.descriptor(), 5);
    }
  }

  private boolean isOnCoreKeyboard(BellRequest request) {
    return request.device() >= Xkb.CORE_KEYBOARD || request.device() == coreKeyboard;
  }
}
