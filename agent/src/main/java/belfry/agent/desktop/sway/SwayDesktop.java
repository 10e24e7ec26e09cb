package belfry.agent.desktop.sway;

import static java.util.stream.Collectors.toSet;

import belfry.agent.bell.Program;
import belfry.agent.bell.View;
import belfry.agent.desktop.Desktop;
import belfry.agent.desktop.Feature;
import belfry.agent.desktop.NativeWindows;
import belfry.agent.source.EventLoop;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Answers for the native windows of one run of sway. It belongs to the event loop. */
public final class SwayDesktop implements Desktop {
  private final Sway sway;
  private final EventLoop loop;
  private final IntConsumer seen;
  private @Nullable SwayFocusWatch focusWatch;

  /** {@code seen} is called when a watched window gets the focus or closes. */
  public SwayDesktop(Sway sway, EventLoop loop, IntConsumer seen) {
    this.sway = sway;
    this.loop = loop;
    this.seen = seen;
  }

  @Override
  public String name() {
    return "under sway";
  }

  @Override
  public boolean has(Feature feature) {
    return feature == Feature.FOCUS || feature == Feature.URGENCY;
  }

  @Override
  public boolean hasFocus(View view) {
    return window(view.window()).filter(SwayWindow::focused).isPresent();
  }

  @Override
  public int focusedWindow() {
    return sway().focusedWindow();
  }

  /** The user can choose an app id, so it counts as X's instance name and not as the class. */
  @Override
  public Optional<Program> programOf(int id) {
    return window(id)
        .map(it -> new Program("", it.appId(), "", it.title(), it.pid(), it.pid(), id));
  }

  @Override
  public List<Integer> windowsOf(int pid) {
    return sway().of(pid).stream().map(NativeWindows.Window::id).toList();
  }

  @Override
  public boolean markUrgent(int window) {
    return sway().markUrgent(window);
  }

  @Override
  public void watchFocus(Set<Integer> windows) {
    // A window that has closed already would never get an event, so its watch would never end.
    Set<Integer> open = windows.stream().filter(id -> window(id).isPresent()).collect(toSet());
    boolean watching = focusWatch != null && focusWatch.watch(open);
    if (!watching && !open.isEmpty()) {
      try {
        focusWatch = new SwayFocusWatch(sway, open, loop, seen);
        loop.add(focusWatch);
      } catch (IOException e) {
        LoggerFactory.getLogger(SwayDesktop.class).debug("sway: {}", e.getMessage());
      }
    }
  }

  /** This works for Xwayland's windows too. */
  @Override
  public boolean raise(int window) {
    return sway().focus(window);
  }

  private Optional<SwayWindow> window(int id) {
    return sway().window(id);
  }

  private Sway sway() {
    loop.check();
    return sway;
  }
}
