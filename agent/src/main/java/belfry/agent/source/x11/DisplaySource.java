package belfry.agent.source.x11;

import static java.util.Objects.requireNonNull;

import belfry.agent.bell.AccessXKey;
import belfry.agent.bell.Bell;
import belfry.agent.bell.Event;
import belfry.agent.bell.KeyMessage;
import belfry.agent.bell.Program;
import belfry.agent.bell.Sender;
import belfry.agent.source.Receiver;
import belfry.agent.source.Source;
import belfry.agent.xcb.BellRequest;
import belfry.agent.xcb.Connection;
import belfry.agent.xcb.Core;
import belfry.agent.xcb.Feedback;
import belfry.agent.xcb.Packet;
import belfry.agent.xcb.RequestTap;
import belfry.agent.xcb.ServerTime;
import belfry.agent.xcb.Xinput;
import belfry.agent.xcb.Xkb;
import belfry.agent.xcb.XkbEvent;
import belfry.common.Clock;
import belfry.common.Scheduler;
import belfry.common.posix.Poller;
import belfry.v1.Origin;
import belfry.v1.Server;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Listens to one display, and passes on each bell once, with the program that rang it. */
public final class DisplaySource implements Source, AutoCloseable {
  /** How long a bell may wait for the server to say who rang, as when a client has grabbed it. */
  public static final int TIMEOUT_MILLIS = 200;

  private static final int MAX_SKIPPED_AT_ONCE = 2048;

  /** The name of the bells that we ring for a viewer, and so must not hear. */
  private static final String FOR_VIEWER = "BelfryViewer";

  /**
   * What to pass on, beyond ordinary bells.
   *
   * @param forcedBells the bells that the server sounds itself whatever we do
   * @param lockTones feedback for Caps Lock and Num Lock
   */
  public record Interests(
      boolean accessX, boolean messages, boolean forcedBells, boolean lockTones) {}

  private final XServer server;
  private final Connection x;
  private final Core core;
  private final Receiver receiver;
  private final Runnable onLoss;
  private final DisplayClaim claim;
  private final @Nullable Xkb xkb;
  private final @Nullable RequestTap tap;
  private final @Nullable ServerBeep beep;
  private final BellAssembler assembler;
  private final FloodSkipper skipper;
  private final RemoteDesktop remoteDesktop;
  private Interests interests = new Interests(false, false, false, false);
  private Consumer<Packet> otherEvents = event -> {};

  /** Fails if another agent has the display. {@code onLoss} runs when the server goes. */
  public DisplaySource(
      XServer server,
      TapChoice choice,
      Scheduler timers,
      Clock clock,
      Receiver receiver,
      Runnable onLoss) {
    this.server = server;
    this.receiver = receiver;
    this.onLoss = onLoss;
    x = server.connection();
    core = server.core();
    claim = new DisplayClaim(core, x.display());
    xkb = Xkb.open(x);
    Xinput xinput = Xinput.open(x);
    beep = xkb == null ? null : new ServerBeep(xkb, xinput);
    ServerClock serverClock = new ServerClock(new ServerTime(x.another())::read, clock::nanos);
    tap = choice.open(x, xkb, xinput);
    assembler =
        new BellAssembler(
            x,
            core,
            xkb,
            xinput,
            tap,
            serverClock,
            receiver::expect,
            server.whileOpen(timers),
            clock);
    skipper = new FloodSkipper(clock, server.whileOpen(timers), receiver::countSkipped);
    remoteDesktop = xkb == null ? RemoteDesktop.NONE : RemoteDesktop.of(x, core);
  }

  /** From any thread. */
  public RemoteDesktop remoteDesktop() {
    return remoteDesktop;
  }

  /** Has a VNC viewer ring its own bell, once. */
  public void ringViewer() {
    requireNonNull(beep).beepOnce(core.atom(FOR_VIEWER));
    x.flush();
  }

  /** The extensions in use. */
  public String extensions() {
    return tap == null ? "XKB" : xkb == null ? tap.name() : "XKB and " + tap.name();
  }

  /** Tells a doctor, on any machine, which daemons this agent uses. */
  public void leaveNote(List<Server> servers) {
    claim.leaveNote(
        servers.stream()
            .map(
                daemon ->
                    (daemon.getPlaintext() ? "plaintext " : "trusting ") + daemon.getAddress())
            .toList());
  }

  /** It has taken effect on return. */
  public void setInterests(Interests wanted) {
    interests = wanted;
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
   * Whether the server's own beep is off, as only XKB can make it. It has taken effect on return.
   */
  public void setBeepSilenced(boolean silenced) {
    if (beep != null) {
      x.setTimeout(TIMEOUT_MILLIS);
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

  /** A bell that is put together as a real one is, though nobody rang it. */
  public Bell sample() {
    x.setTimeout(TIMEOUT_MILLIS);
    return assembler.sample(claim.window);
  }

  /** The nearest window with a class, from this one up; or 0. */
  public int classedWindowAbove(int window) {
    return assembler.windows.above(window);
  }

  /** The program that a window belongs to. */
  public Optional<Program> programOf(int window) {
    x.setTimeout(TIMEOUT_MILLIS);
    int classed = classedWindowAbove(window);
    return Optional.ofNullable(
        classed == Core.NONE ? null : assembler.windows.describe(classed, 0));
  }

  /** The windows that a process of this machine has put before the user. */
  public List<Integer> windowsOf(int pid) {
    x.setTimeout(TIMEOUT_MILLIS);
    return assembler.windows.ofProcess(pid);
  }

  /** None without XKB. */
  public Xkb.Modifiers modifiers() {
    return xkb == null ? new Xkb.Modifiers(0, 0) : xkb.modifiers();
  }

  /** Sets who gets the events that are not XKB's. */
  public void onOtherEvents(Consumer<Packet> listener) {
    otherEvents = listener;
  }

  @Override
  public int[] descriptors() {
    return tap == null ? new int[] {x.descriptor()} : new int[] {x.descriptor(), tap.descriptor()};
  }

  @Override
  public boolean step() {
    x.setTimeout(TIMEOUT_MILLIS);
    x.flush();
    assembler.catchUp();
    Packet packet = x.pollEvent();
    if (x.isLost()) {
      onLoss.run();
      return true;
    }
    if (packet != null) {
      takeEvents(packet);
      return true;
    }
    if (takeEventless()) {
      return true;
    }
    Client newcomer = assembler.requests.takeNewcomer();
    if (newcomer != null) {
      assembler.attribution.process(newcomer);
      return true;
    }
    boolean full = assembler.requests.isFull();
    // In a flood, requests run ahead of their events.
    if (full && !Poller.awaitReadable(x.descriptor(), TIMEOUT_MILLIS)) {
      assembler.requests.forgetUnanswered();
    }
    return full;
  }

  @Override
  public void close() {
    server.close();
  }

  /** Takes one event, or a run of those that are skipped. */
  private void takeEvents(Packet first) {
    Packet packet = first;
    for (int i = 0; packet != null && !take(packet); i++) {
      packet = i < MAX_SKIPPED_AT_ONCE ? x.pollEvent() : null;
    }
    skipper.count();
  }

  /**
   * Takes one request that raises no event, or a run of those that are skipped; returns whether
   * there was any.
   */
  private boolean takeEventless() {
    RequestMatcher.Seen seen = assembler.requests.takeEventless();
    boolean any = seen != null;
    while (seen != null && (!isWanted(seen.request()) || skipper.skips(seen.client()))) {
      seen = assembler.requests.takeEventless();
    }
    skipper.count();
    if (seen != null) {
      pass(assembler.fromRequest(seen));
    }
    return any;
  }

  private boolean isWanted(BellRequest request) {
    return !isForViewer(request.nameAtom())
        && (interests.forcedBells()
            || !(request.forced() || request.kind() == BellRequest.Kind.XINPUT));
  }

  private boolean isForViewer(int nameAtom) {
    return remoteDesktop == RemoteDesktop.VNC && nameAtom == core.atom(FOR_VIEWER);
  }

  /** Returns false if the event was skipped. */
  private boolean take(Packet packet) {
    XkbEvent event = xkb == null ? null : xkb.decode(packet);
    if (event == null) {
      otherEvents.accept(packet);
      assembler.windows.offer(packet);
      if (beep != null) {
        beep.offer(packet);
      }
    } else if (event instanceof XkbEvent.Bell bell) {
      RequestMatcher.Seen cause = assembler.causeOf(bell);
      if (skipper.skips(cause == null ? null : cause.client())) {
        return false;
      }
      pass(assembler.fromEvent(bell, cause));
    } else if (event instanceof XkbEvent.AccessX key) {
      pass(
          new AccessXKey(
              assembler.stamp(key.header()),
              key.keycode(),
              key.detail(),
              key.slowKeysDelay(),
              key.debounceDelay()));
    } else if (event instanceof XkbEvent.Message key) {
      pass(
          new KeyMessage(
              assembler.stamp(key.header()),
              key.keycode(),
              key.press(),
              key.keyEventFollows(),
              key.bytes()));
    } else {
      pass(lockTone((XkbEvent.Indicators) event));
    }
    return true;
  }

  private void pass(@Nullable Event event) {
    if (event != null) {
      receiver.receive(event, Sender.NONE, Receiver.NO_REPLY);
    }
  }

  /** The bell that AccessX would ring for a lock's indicator. */
  private @Nullable Bell lockTone(XkbEvent.Indicators event) {
    Xkb keyboard = requireNonNull(xkb);
    int changed =
        event.changed()
            & (keyboard.indicatorBit(core.atom("Caps Lock"))
                | keyboard.indicatorBit(core.atom("Num Lock")));
    String name = (event.lit() & changed) == 0 ? "AX_IndicatorOff" : "AX_IndicatorOn";
    Feedback bell = changed == 0 ? null : core.keyboardBell();
    return bell == null
        ? null
        : BellAssembler.assemble(
            BellRequest.core(0).asEvent(event.header(), bell),
            assembler.stamp(event.header()),
            Origin.ORIGIN_ACCESSX,
            name,
            Program.UNKNOWN);
  }
}
