package belfry.agent.capture;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.agent.x11.BellRequest;
import belfry.agent.x11.Connection;
import belfry.agent.x11.Core;
import belfry.agent.x11.Packet;
import belfry.agent.x11.RecordTap;
import belfry.agent.x11.RequestTap;
import belfry.agent.x11.ServerTime;
import belfry.agent.x11.Xinput;
import belfry.agent.x11.Xkb;
import belfry.agent.x11.XkbEvent;
import belfry.common.Failure;
import belfry.common.posix.Poller;
import belfry.v1.Origin;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Listens to one display, and passes on each bell once, with the program that rang it. */
public final class Capture implements AutoCloseable {
  /** The selection that an agent holds on its display. */
  public static final String SELECTION = "_BELFRY_AGENT";

  private static final Logger LOG = LoggerFactory.getLogger(Capture.class);
  private static final String ACCESSX_PREFIX = "AX_";

  /** How long a bell may wait for the server to say who rang, as when a client has grabbed it. */
  private static final int PATIENCE_MILLIS = 200;

  /** How long an event waits for the copy of its request, which is normally there already. */
  private static final long CAUSE_NANOS = MILLISECONDS.toNanos(20);

  private final Connection x;
  private final Core core;
  private final CaptureLoop loop;
  private final Xkb xkb;
  private final @Nullable RequestTap tap;
  private final ServerBeep beep;
  private final Requests requests;
  private final Attribution attribution;
  private final ServerTime serverTime;
  private final ServerClock clock;

  /** Fails if another agent has the display. */
  public Capture(Connection x, CaptureLoop loop) {
    this.x = x;
    this.loop = loop;
    core = new Core(x);
    if (!core.claimSelection(core.atom(SELECTION), core.createHiddenWindow())) {
      throw new Failure(
          "another xbelld is already running on display \"" + x.display() + "\"; end it first");
    }
    Xkb opened = Xkb.open(x);
    if (opened == null) {
      throw new Failure("display \"" + x.display() + "\" has no XKEYBOARD extension");
    }
    xkb = opened;
    serverTime = new ServerTime(new Connection(x.display()));
    clock = new ServerClock(serverTime::read, System::nanoTime);
    beep = new ServerBeep(xkb, Xinput.open(x));
    requests = new Requests(request -> !request.forced());
    attribution = new Attribution(x, core, this::catchUp);
    tap = RecordTap.open(x, xkb);
    if (tap == null) {
      LOG.warn(
          "display \"{}\" has no RECORD extension, so a bell that names no window gets the default sound",
          x.display());
    }
    xkb.select(Xkb.BELL_EVENTS);
    core.sync();
  }

  /** The extensions in use. */
  public String source() {
    return tap == null ? "XKB" : "XKB and " + tap.name();
  }

  /** Whether the server's own beep is off. It has taken effect on return. */
  public void setBeepSilenced(boolean silenced) {
    x.setPatience(PATIENCE_MILLIS);
    beep.setSilenced(silenced);
    core.sync();
  }

  /** Returns when the loop is stopped; throws {@link DisplayLost} when the server goes. */
  public void run(Consumer<Notice> listener) {
    int[] descriptors =
        tap == null ? new int[] {x.descriptor()} : new int[] {x.descriptor(), tap.descriptor()};
    while (!loop.isStopped()) {
      loop.runWhatIsDue();
      if (!step(listener)) {
        loop.sleep(descriptors);
      }
    }
  }

  @Override
  public void close() {
    loop.cancelTimers();
    serverTime.close();
    if (tap != null) {
      tap.close();
    }
  }

  /** Deals with one thing; returns false if there was none. */
  private boolean step(Consumer<Notice> listener) {
    x.setPatience(PATIENCE_MILLIS);
    x.flush();
    catchUp();
    Packet event = x.pollEvent();
    if (event != null) {
      if (xkb.decode(event) instanceof XkbEvent.Bell bell) {
        listener.accept(hear(bell));
      }
      beep.offer(event);
      return true;
    }
    if (requests.takeEventless() != null) {
      return true;
    }
    Client newcomer = requests.takeNewcomer();
    if (newcomer != null) {
      attribution.process(newcomer);
      return true;
    }
    if (requests.isFull()) {
      requests.forgetUnanswered();
      return true;
    }
    return false;
  }

  private Notice.Bell hear(XkbEvent.Bell event) {
    String name = core.atomName(event.nameAtom());
    // The server rings these itself, so there is no request to wait for.
    boolean accessX = name.startsWith(ACCESSX_PREFIX);
    Requests.Seen cause = accessX ? requests.takeCause(event) : awaitCause(event);
    Origin origin =
        accessX
            ? Origin.ORIGIN_ACCESSX
            : cause != null && cause.request().kind() == BellRequest.Kind.CORE
                ? Origin.ORIGIN_CORE
                : Origin.ORIGIN_XKB;
    return attribute(event, origin, name, cause == null ? null : cause.client());
  }

  private Notice.Bell attribute(
      XkbEvent.Bell event, Origin origin, String name, @Nullable Client requester) {
    long rung = clock.toLocal(event.header().time());
    Client client =
        requester == null && event.window() != Core.NONE
            ? new Client(x.ownerOf(event.window()))
            : requester;
    return new Notice.Bell(
        event,
        origin,
        name,
        client == null ? Program.UNKNOWN : attribution.identify(client, event.window()),
        rung);
  }

  private Requests.@Nullable Seen awaitCause(XkbEvent.Bell event) {
    long deadline = System.nanoTime() + CAUSE_NANOS;
    Requests.Seen cause = requests.takeCause(event);
    while (cause == null
        && tap != null
        && !requests.hasPassed(event.header().time())
        && System.nanoTime() < deadline) {
      if (requests.isFull()) {
        requests.forgetUnanswered();
      }
      Poller.awaitReadable(tap.descriptor(), 5);
      catchUp();
      cause = requests.takeCause(event);
    }
    return cause;
  }

  private void catchUp() {
    boolean more = true;
    while (more && tap != null && !requests.isFull()) {
      more = tap.poll(requests);
    }
  }
}
