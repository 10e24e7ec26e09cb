package belfry.agent.desktop.report;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import belfry.agent.bell.Program;
import belfry.agent.bell.View;
import belfry.agent.desktop.Desktop;
import belfry.agent.desktop.Feature;
import belfry.agent.desktop.NativeWindows;
import belfry.agent.source.EventLoop;
import belfry.agent.source.Source;
import belfry.common.Clock;
import belfry.common.Pools;
import belfry.common.dbus.Bus;
import belfry.common.dbus.Mailbox;
import belfry.common.posix.Poller;
import belfry.v1.WindowsUnknown;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Answers for the native windows of one run of a compositor, from its script's reports. While no
 * script reports, it knows no windows. It belongs to the event loop.
 */
public final class ReportedDesktop implements Desktop, Source {
  private static final Logger LOG = LoggerFactory.getLogger(ReportedDesktop.class);
  private static final int RAISE_MILLIS = 1000;

  private final WindowScript script;
  private final int compositor;
  private final EventLoop loop;
  private final Clock clock;
  private final IntConsumer seen;
  private final ReportedWindows windows;
  private Set<Integer> watched = Set.of();
  private @Nullable Mailbox bus;
  private boolean closed;

  /**
   * {@code compositor} is a pid. {@code seen} is called when a watched window gets or loses the
   * focus, or closes.
   */
  public ReportedDesktop(
      WindowScript script, int compositor, EventLoop loop, Clock clock, IntConsumer seen) {
    this.script = script;
    this.compositor = compositor;
    this.loop = loop;
    this.clock = clock;
    this.seen = seen;
    windows = new ReportedWindows(clock);
  }

  /** A pool makes the connection, because libdbus has no time limit while it authenticates. */
  public void connect() {
    Pools.WORK.execute(
        () -> {
          try {
            Mailbox opened = Mailbox.onSessionBus(script.signals());
            loop.execute(() -> use(opened));
          } catch (IOException e) {
            LOG.debug("{}: {}", script.desktopName(), e.getMessage());
          }
        });
  }

  void use(Mailbox opened) {
    if (closed) {
      opened.close();
      return;
    }
    bus = opened;
    loop.add(this);
    script.send(opened, "Report", "");
  }

  public void close() {
    loop.remove(this);
    closed = true;
    windows.set(Optional.empty());
    if (bus != null) {
      bus.close();
      bus = null;
    }
  }

  /** Any thread may use the result. */
  public NativeWindows windows() {
    return windows;
  }

  /** Whether the lock screen or GNOME's overview takes the keys, even from X's windows. */
  public boolean isCovered() {
    return windows.areCovered();
  }

  public WindowsUnknown absence() {
    return script.absence();
  }

  @Override
  public String name() {
    return "under " + script.desktopName();
  }

  @Override
  public boolean has(Feature feature) {
    return (feature == Feature.FOCUS || feature == Feature.URGENCY) && windows.areKnown();
  }

  @Override
  public boolean hasFocus(View view) {
    return view.window() != 0 && view.window() == focusedWindow();
  }

  @Override
  public int focusedWindow() {
    return windows.focused();
  }

  @Override
  public String busPathOf(int window) {
    return windows.find(window).map(WindowReport.Entry::busPath).orElse("");
  }

  /** The user can choose an app id, so it counts as X's instance name and not as the class. */
  @Override
  public Optional<Program> programOf(int id) {
    return windows.find(id).map(it -> new Program("", it.app(), "", "", it.pid(), it.pid(), id));
  }

  @Override
  public List<Integer> windowsOf(int pid) {
    return windows.idsOf(pid);
  }

  @Override
  public List<Integer> byLastFocus(int pid) {
    return windows.byLastFocus(pid);
  }

  @Override
  public boolean markUrgent(int window) {
    boolean sent = send("MarkUrgent", window);
    if (sent) {
      windows.expectUrgency(window);
    }
    return sent;
  }

  @Override
  public void watchFocus(Set<Integer> watched) {
    loop.check();
    this.watched = watched;
  }

  /** Waits for the report that the window has the focus, which a hung compositor never sends. */
  @Override
  public boolean raise(int window) {
    if (!send("Activate", window)) {
      return false;
    }
    long deadline = clock.nanos() + MILLISECONDS.toNanos(RAISE_MILLIS);
    while (bus != null && focusedWindow() != window && deadline - clock.nanos() > 0) {
      if (!step()) {
        int millis = (int) NANOSECONDS.toMillis(deadline - clock.nanos());
        var unused = Poller.awaitReadable(descriptors()[0], Math.max(1, millis));
      }
    }
    return focusedWindow() == window;
  }

  @Override
  public boolean step() {
    Mailbox open = bus;
    if (open == null) {
      return false;
    }
    try {
      Bus.Signal message = open.poll();
      if (message != null) {
        take(open, message);
      }
      return message != null;
    } catch (IOException ended) {
      LOG.debug("{}: {}", script.desktopName(), ended.getMessage());
      close();
      return true;
    }
  }

  @Override
  public int[] descriptors() {
    return bus == null ? new int[0] : new int[] {bus.descriptor()};
  }

  private boolean send(String command, int window) {
    loop.check();
    Optional<WindowReport.Entry> entry = windows.find(window);
    if (bus == null || entry.isEmpty()) {
      return false;
    }
    script.send(bus, command, entry.get().key());
    return true;
  }

  private void take(Mailbox open, Bus.Signal message) {
    LOG.debug("{}: {}", script.desktopName(), message);
    List<Integer> openBefore = watched.stream().filter(id -> windows.find(id).isPresent()).toList();
    int focusedBefore = focusedWindow();
    String value = message.values().isEmpty() ? "" : message.values().get(0).toString();
    switch (message.name()) {
      case "Changed" -> windows.set(WindowReport.parse(value, compositor));
      case "ActiveChanged" -> windows.setLocked(value.equals("1"));
      default -> script.take(open, message);
    }
    // A script that has stopped tells us nothing, and its windows must not be taken for closed.
    if (!windows.areKnown()) {
      return;
    }
    int focused = focusedWindow();
    for (int id : watched) {
      boolean hasClosed = openBefore.contains(id) && windows.find(id).isEmpty();
      if (hasClosed || (id == focusedBefore) != (id == focused)) {
        // A report may be read in the midst of a raise, whose caller expects no jobs to change.
        loop.execute(() -> seen.accept(id));
      }
    }
  }
}
