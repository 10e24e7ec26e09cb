package belfry.agent.desktop.x11;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Program;
import belfry.agent.bell.View;
import belfry.agent.desktop.Desktop;
import belfry.agent.desktop.Feature;
import belfry.agent.desktop.FlashStyle;
import belfry.agent.source.x11.DisplaySource;
import belfry.agent.source.x11.WindowFinder;
import belfry.agent.source.x11.XServer;
import belfry.agent.xcb.Activation;
import belfry.agent.xcb.Connection;
import belfry.agent.xcb.Core;
import belfry.agent.xcb.IdleCounters;
import belfry.agent.xcb.Packet;
import belfry.common.Clock;
import belfry.common.Owner;
import belfry.common.Text;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.IntConsumer;

/** The windows and the keyboard of an X display. It belongs to the event loop. */
public final class XDesktop implements Desktop {
  private final Connection x;
  private final Core core;
  private final DisplaySource source;
  private final WindowFinder windows;
  private final Owner loop;
  private final Flash flash;
  private final Urgency urgency;
  private final IntConsumer seen;
  private final IdleCounters idle;

  /** {@code seen} is called when a watched window gets the focus or is destroyed. */
  public XDesktop(XServer server, DisplaySource source, Owner loop, Clock clock, IntConsumer seen) {
    this.source = source;
    this.loop = loop;
    this.seen = seen;
    windows = source.windows();
    x = server.connection();
    core = server.core();
    flash = new Flash(x, server.whileOpen(loop), clock);
    urgency = new Urgency(core);
    idle = new IdleCounters(x);
    source.onOtherEvents(this::offer);
  }

  @Override
  public boolean has(Feature feature) {
    return true;
  }

  @Override
  public boolean hasFocus(View view) {
    beginAsking();
    int focus = core.focus();
    if (focus == Core.NONE) {
      return false;
    }
    return view.exact()
        ? windows.above(focus) == view.window()
        : x.ownerOf(focus) == x.ownerOf(view.window());
  }

  @Override
  public int focusedWindow() {
    beginAsking();
    return windows.above(core.focus());
  }

  @Override
  public String busPathOf(int window) {
    beginAsking();
    int property = core.atom("_GTK_WINDOW_OBJECT_PATH");
    return core.propertyText(core.askProperty(window, property, Text.MAX_LENGTH));
  }

  @Override
  public Optional<Program> programOf(int window) {
    beginAsking();
    return windows.programOf(window);
  }

  @Override
  public List<Integer> windowsOf(int pid) {
    beginAsking();
    return windows.ofProcess(pid);
  }

  /** A window manager usually raises the window that gets the focus. */
  @Override
  public List<Integer> byLastFocus(int pid) {
    List<Integer> stacked = new ArrayList<>(windowsOf(pid));
    Collections.reverse(stacked);
    return stacked;
  }

  @Override
  public OptionalLong millisSinceKey() {
    beginAsking();
    return idle.millisSinceKey();
  }

  @Override
  public OptionalLong millisSinceInput() {
    beginAsking();
    return idle.millisSinceInput();
  }

  @Override
  public String keyboardNews(Bell bell) {
    return KeyboardNews.of(bell.name(), source::modifiers);
  }

  @Override
  public boolean flash(int window, FlashStyle style) {
    beginAsking();
    return flash.flash(window, style);
  }

  @Override
  public boolean markUrgent(int window) {
    loop.check();
    urgency.raise(window);
    return true;
  }

  @Override
  public void watchFocus(Set<Integer> watched) {
    loop.check();
    watched.forEach(core::follow);
  }

  @Override
  public boolean raise(int window) {
    beginAsking();
    return Activation.activate(x, core, window);
  }

  private void offer(Packet event) {
    int window = Core.windowOf(event);
    if ((event.type() == Core.FOCUS_IN || event.type() == Core.DESTROY_NOTIFY)
        && core.unfollow(window)) {
      urgency.clear(window);
      seen.accept(window);
    } else if (event.type() == Core.FOCUS_OUT) {
      seen.accept(window);
    }
  }

  /** Limits the wait for the replies that follow, so that a hung server cannot hold the loop. */
  private void beginAsking() {
    loop.check();
    x.setTimeout(DisplaySource.TIMEOUT_MILLIS);
  }
}
