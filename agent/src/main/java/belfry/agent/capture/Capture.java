package belfry.agent.capture;

import belfry.agent.x11.Xres;
import belfry.agent.x11.Feedback;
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
private final int window;
  private final Xkb xkb;
  private final @Nullable RequestTap tap;
  private final ServerBeep beep;
  private final Requests requests;
  private final Windows windows;
private final Attribution attribution;
  private final ServerTime serverTime;
  private final ServerClock clock;

  /** Fails if another agent has the display. */
  public Capture(Connection x, CaptureLoop loop) {
    this.x = x;
    this.loop = loop;
    core = new Core(x);
    window = core.createHiddenWindow();
if (!core.claimSelection(core.atom(SELECTION), window)) {
      throw new Failure(
          "another xbelld is already running on display \"" + x.display() + "\"; end it first");
    }
    Xkb opened = Xkb.open(x);
    if (opened == null) {
      throw new Failure("display \"" + x.display() + "\" has no XKEYBOARD extension");
    }
    xkb = opened;
    serverTime = new ServerTime(x.another());
    clock = new ServerClock(serverTime::read, System::nanoTime);
    beep = new ServerBeep(xkb, Xinput.open(x));
    requests = new Requests(request -> !request.forced());
    windows = new Windows(x, core);
attribution = new Attribution(x, windows, new Xres(x, core), this::catchUp);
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

  /** A bell that takes the whole way of a real one, and is marked so that it makes no sound. */
public Notice.Bell rehearse() {
  x.setPatience(PATIENCE_MILLIS);
  // A class for the rehearsal to find, and a change that makes it look again.
core.setClass(window, "xbelld", "XBellD");
int time = clock.now();
  Requests rehearsed = new Requests(request -> true);
  rehearsed.requested(x.ownerOf(window), time, BellRequest.core(0));
  XkbEvent.Bell event = new XkbEvent.Bell(new XkbEvent.Header(0, time, 0), Feedback.KEYBOARD_CLASS, 0, new Feedback(50, 400, 100), Core.NONE, Core.NONE, false);
  return hear(event, rehearsed);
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
        listener.accept(hear(bell, requests));
      }
      windows.offer(event);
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

  private Notice.Bell hear(XkbEvent.Bell event, Requests causes) {
  long rung = clock.toLocal(event.header().time());
  String name = core.atomName(event.nameAtom());
  // The server rings these itself, so there is no request to wait for.
  boolean accessX = name.startsWith(ACCESSX_PREFIX);
  Requests.Seen cause = causes.takeCause(event);
  if (cause == null && !accessX) { cause = awaitCause(event); }
  Origin origin = accessX ? Origin.ORIGIN_ACCESSX : cause != null && cause.request().kind() == BellRequest.Kind.CORE ? Origin.ORIGIN_CORE : Origin.ORIGIN_XKB;
  Client client = cause != null ? cause.client() : event.window() != Core.NONE ? new Client(x.ownerOf(event.window())) : null;
  Program program = client == null ? Program.UNKNOWN : attribution.identify(client, event.window());
  return new Notice.Bell(event, origin, name, program, rung, causes != requests);
}

private Requests.@Nullable Seen awaitCause(XkbEvent.Bell event) {
    long deadline = System.nanoTime() + CAUSE_NANOS;
    Requests.Seen cause = null; while (cause == null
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
