package belfry.agent.source.x11;

import static java.util.Objects.requireNonNull;

import belfry.agent.bell.Bell;
import belfry.agent.source.Receiver;
import belfry.agent.source.Source;
import belfry.agent.xcb.BellRequest;
import belfry.agent.xcb.Connection;
import belfry.agent.xcb.Core;
import belfry.agent.xcb.Packet;
import belfry.agent.xcb.RequestTap;
import belfry.agent.xcb.ServerTime;
import belfry.agent.xcb.Xinput;
import belfry.agent.xcb.Xkb;
import belfry.common.Clock;
import belfry.common.Owner;
import belfry.common.Scheduler;
import belfry.v1.Server;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One X display as a source of bells. It claims the display for this agent, opens the extensions
 * that the server has, and connects the parts that hear bells; {@link DisplayReader} does the
 * reading. It belongs to the event loop, except where a method says otherwise.
 */
public final class DisplaySource implements Source, AutoCloseable {
  /** How long a bell may wait for the server's answers, as when another client has grabbed it. */
  public static final int TIMEOUT_MILLIS = 200;

  /**
   * Which events to pass on, besides ordinary bells.
   *
   * @param accessX the keys that AccessX slows or rejects
   * @param messages XKB's action messages
   * @param forcedBells the bells that the server sounds itself whatever we do
   * @param lockTones feedback for Caps Lock and Num Lock
   */
  public record Interests(
      boolean accessX, boolean messages, boolean forcedBells, boolean lockTones) {}

  private final XServer server;
  private final Owner loop;
  private final Connection x;
  private final Core core;
  private final DisplayClaim claim;
  private final @Nullable Xkb xkb;
  private final @Nullable RequestTap tap;
  private final @Nullable ServerBeep beep;
  private final RemoteDesktop remoteDesktop;
  private final WindowFinder windows;
  private final BellAssembler assembler;
  private final DisplayReader reader;
  private Consumer<Packet> otherEvents = event -> {};

  /** Fails if another agent has the display. {@code onLoss} runs when the server goes away. */
  public DisplaySource(
      XServer server,
      TapChoice choice,
      Owner loop,
      Clock clock,
      Receiver receiver,
      Runnable onLoss) {
    loop.check();
    this.server = server;
    this.loop = loop;
    x = server.connection();
    core = server.core();
    claim = new DisplayClaim(core, x.display());
    xkb = Xkb.open(x);
    Xinput xinput = Xinput.open(x);
    beep = xkb == null ? null : new ServerBeep(xkb, xinput);
    ServerClock serverClock = new ServerClock(new ServerTime(x.another())::read, clock::nanos);
    tap = choice.open(x, xkb, xinput);
    remoteDesktop = xkb == null ? RemoteDesktop.NONE : RemoteDesktop.of(x, core);
    windows = new WindowFinder(x, core);
    Scheduler timers = server.whileOpen(loop);
    assembler =
        new BellAssembler(
            server, xkb, xinput, tap, windows, serverClock, receiver::expect, timers, clock);
    FloodSkipper skipper = new FloodSkipper(clock, timers, receiver::countSkipped);
    reader = new DisplayReader(x, xkb, assembler, skipper, receiver, this::offer, onLoss);
  }

  /** Any thread may call this. */
  public RemoteDesktop remoteDesktop() {
    return remoteDesktop;
  }

  /** Names the extensions through which we hear bells. Any thread may call this. */
  public String extensions() {
    if (tap == null) {
      return "XKB";
    }
    return xkb == null ? tap.name() : "XKB and " + tap.name();
  }

  /** Makes a VNC viewer ring its own bell, once. */
  public void ringViewer() {
    loop.check();
    requireNonNull(beep).beepOnce(core.atom(ServerBeep.OWN_BELL));
    x.flush();
  }

  /** Notes on the display which daemons this agent uses, for a doctor on any machine to read. */
  public void leaveNote(List<Server> servers) {
    loop.check();
    claim.leaveNote(servers);
  }

  /** The server has made the change by the time that this returns. */
  public void setInterests(Interests wanted) {
    loop.check();
    reader.wantRequests(request -> isWanted(request, wanted));
    if (xkb != null) {
      xkb.select(
          Xkb.BELL_EVENTS
              | (wanted.accessX() ? Xkb.ACCESSX_EVENTS : 0)
              | (wanted.messages() ? Xkb.MESSAGE_EVENTS : 0)
              | (wanted.lockTones() ? Xkb.INDICATOR_EVENTS : 0));
    }
    core.sync();
  }

  /**
   * Turns the server's own beep off or back on, which only XKB can do. The server has made the
   * change by the time that this returns.
   */
  public void setBeepSilenced(boolean silenced) {
    loop.check();
    if (beep != null) {
      x.setTimeout(TIMEOUT_MILLIS);
      beep.setSilenced(silenced);
      core.sync();
    }
  }

  /** Raises a bell event of that name, which asks for no sound. */
  public void announce(String name) {
    loop.check();
    if (xkb != null) {
      xkb.raiseBellEvent(core.atom(name));
    }
  }

  /** Makes a bell for a rehearsal. It is put together as a real one is, though nobody rang it. */
  public Bell sample() {
    loop.check();
    x.setTimeout(TIMEOUT_MILLIS);
    return assembler.sample(claim.window);
  }

  /** The desktop uses the same finder as the bells do, so that they share what it remembers. */
  public WindowFinder windows() {
    loop.check();
    return windows;
  }

  /** Returns the latched and locked modifiers, or none if the server has no XKB. */
  public Xkb.Modifiers modifiers() {
    loop.check();
    return xkb == null ? new Xkb.Modifiers(0, 0) : xkb.modifiers();
  }

  /** Sets who gets the events that are not XKB's. */
  public void onOtherEvents(Consumer<Packet> listener) {
    loop.check();
    otherEvents = listener;
  }

  @Override
  public int[] descriptors() {
    return tap == null ? new int[] {x.descriptor()} : new int[] {x.descriptor(), tap.descriptor()};
  }

  @Override
  public boolean step() {
    loop.check();
    return reader.step();
  }

  @Override
  public void close() {
    loop.check();
    server.close();
  }

  /** Whether to pass on a request that raises no event. We must not hear our own for a viewer. */
  private boolean isWanted(BellRequest request, Interests interests) {
    boolean ours =
        remoteDesktop == RemoteDesktop.VNC && request.nameAtom() == core.atom(ServerBeep.OWN_BELL);
    return !ours && (interests.forcedBells() || !request.alwaysSounds());
  }

  private void offer(Packet event) {
    otherEvents.accept(event);
    windows.offer(event);
    if (beep != null) {
      beep.offer(event);
    }
  }
}
