package belfry.agent.capture;

import static java.util.Objects.requireNonNull;

import belfry.agent.x11.BellRequest;
import belfry.agent.x11.Connection;
import belfry.agent.x11.Core;
import belfry.agent.x11.Packet;
import belfry.agent.x11.RequestTap;
import belfry.agent.x11.ServerTime;
import belfry.agent.x11.Xinput;
import belfry.agent.x11.Xkb;
import belfry.agent.x11.XkbEvent;
import belfry.common.posix.Poller;
import belfry.v1.Origin;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Listens to one display, and passes on each bell once, with the program that rang it. */
public final class Capture implements AutoCloseable {

  /** How long a bell may wait for the server to say who rang, as when a client has grabbed it. */
  private static final int PATIENCE_MILLIS = 200;

  /**
   * What to pass on, beyond ordinary bells.
   *
   * @param events more XKB events, as a mask
   * @param forcedBells the bells that the server sounds itself whatever we do
   * @param lockTones feedback for Caps Lock and Num Lock
   */
  public record Interests(int events, boolean forcedBells, boolean lockTones) {}

  private final Connection x;
  private final Core core;
  private final CaptureLoop loop;
  private final Claim claim;
  private final @Nullable Xkb xkb;
  private final @Nullable RequestTap tap;
  private final @Nullable ServerBeep beep;
  private final ServerTime serverTime;
  private final ServerClock clock;
  private final Hearing hearing;
  private Interests interests;

  /** Fails if another agent has the display. */
  public Capture(Connection x, Core core, CaptureLoop loop, Source source, Interests interests) {
    this.x = x;
    this.core = core;
    this.loop = loop;
    this.interests = interests;
    claim = new Claim(core, x.display());
    xkb = Xkb.open(x);
    Xinput xinput = Xinput.open(x);
    beep = xkb == null ? null : new ServerBeep(xkb, xinput);
    serverTime = new ServerTime(x.another());
    clock = new ServerClock(serverTime::read, System::nanoTime);
    tap = source.open(x, xkb, xinput);
    hearing = new Hearing(x, core, xkb, xinput, tap, clock, loop);
    setInterests(interests);
  }

  public Claim claim() {
    return claim;
  }

  /** The extensions in use. */
  public String source() {
    return tap == null ? "XKB" : xkb == null ? tap.name() : "XKB and " + tap.name();
  }

  /** It has taken effect on return. */
  public void setInterests(Interests wanted) {
    interests = wanted;
    if (xkb != null) {
      xkb.select(
          Xkb.BELL_EVENTS | wanted.events() | (wanted.lockTones() ? Xkb.INDICATOR_EVENTS : 0));
    }
    core.sync();
  }

  /**
   * Whether the server's own beep is off, as only XKB can make it. It has taken effect on return.
   */
  public void setBeepSilenced(boolean silenced) {
    if (beep != null) {
      x.setPatience(PATIENCE_MILLIS);
      beep.setSilenced(silenced);
      core.sync();
    }
  }

  /** Raises a bell event of that name, which asks for no sound. */
  public void announce(String name) {
    if (xkb != null) {
      xkb.raiseBellEvent(core.atom(name));
    }
  }

  /** A bell that takes the whole way of a real one, and is marked so that it makes no sound. */
  public Notice.Bell rehearse() {
    x.setPatience(PATIENCE_MILLIS);
    return hearing.rehearse(claim.window);
  }

  /** Whether keys go to the bell's window; for a bell that names none, to any of its program's. */
  public boolean hasFocus(Notice.Bell bell) {
    int own = bell.program().window();
    int focus = own == Core.NONE ? Core.NONE : core.focus();
    return focus != Core.NONE
        && (bell.event().window() == Core.NONE
            ? x.ownerOf(focus) == x.ownerOf(own)
            : hearing.windows.above(focus) == own);
  }

  /**
   * Returns when the loop is stopped; throws {@link DisplayLost} when the server goes. Events that
   * are not XKB's go to {@code others}.
   */
  public void run(Consumer<Notice> listener, Consumer<Packet> others) {
    int[] descriptors =
        tap == null ? new int[] {x.descriptor()} : new int[] {x.descriptor(), tap.descriptor()};
    while (!loop.isStopped()) {
      loop.runWhatIsDue();
      if (!step(listener, others)) {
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
  private boolean step(Consumer<Notice> listener, Consumer<Packet> others) {
    x.setPatience(PATIENCE_MILLIS);
    x.flush();
    hearing.catchUp();
    Packet event = x.pollEvent();
    if (event != null) {
      XkbEvent decoded = xkb == null ? null : xkb.decode(event);
      if (decoded == null) {
        others.accept(event);
        hearing.windows.offer(event);
        if (beep != null) {
          beep.offer(event);
        }
      } else {
        notice(decoded).ifPresent(listener);
      }
      return true;
    }
    Requests.Seen eventless = hearing.requests.takeEventless();
    if (eventless != null) {
      if (interests.forcedBells()
          || !(eventless.request().forced()
              || eventless.request().kind() == BellRequest.Kind.XINPUT)) {
        Optional.ofNullable(hearing.fromRequest(eventless)).ifPresent(listener);
      }
      return true;
    }
    Client newcomer = hearing.requests.takeNewcomer();
    if (newcomer != null) {
      hearing.attribution.process(newcomer);
      return true;
    }
    boolean full = hearing.requests.isFull();
    // In a flood, requests run ahead of their events.
    if (full && !Poller.awaitReadable(x.descriptor(), PATIENCE_MILLIS)) {
      hearing.requests.forgetUnanswered();
    }
    return full;
  }

  private Optional<? extends Notice> notice(XkbEvent event) {
    if (event instanceof XkbEvent.Bell bell) {
      return Optional.of(hearing.fromEvent(bell));
    }
    long nanos = clock.toLocal(event.header().time());
    if (event instanceof XkbEvent.AccessX accessX) {
      return Optional.of(new Notice.AccessX(accessX, nanos));
    }
    if (event instanceof XkbEvent.Message message) {
      return Optional.of(new Notice.Message(message, nanos));
    }
    return lockTone((XkbEvent.Indicators) event, nanos);
  }

  /** The bell that AccessX would ring for a lock's indicator. */
  private Optional<Notice.Bell> lockTone(XkbEvent.Indicators event, long nanos) {
    Xkb keyboard = requireNonNull(xkb);
    int changed =
        event.changed()
            & (keyboard.indicatorBit(core.atom("Caps Lock"))
                | keyboard.indicatorBit(core.atom("Num Lock")));
    String name = (event.lit() & changed) == 0 ? "AX_IndicatorOff" : "AX_IndicatorOn";
    return Optional.ofNullable(changed == 0 ? null : core.keyboardBell())
        .map(
            bell ->
                new Notice.Bell(
                    BellRequest.core(0).asEvent(event.header(), bell),
                    Origin.ORIGIN_ACCESSX,
                    name,
                    Program.UNKNOWN,
                    nanos,
                    false));
  }
}
