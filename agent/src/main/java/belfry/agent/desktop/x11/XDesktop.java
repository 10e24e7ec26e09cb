package belfry.agent.desktop.x11;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Program;
import belfry.agent.bell.View;
import belfry.agent.desktop.Desktop;
import belfry.agent.desktop.Feature;
import belfry.agent.desktop.FlashStyle;
import belfry.agent.source.x11.DisplaySource;
import belfry.agent.source.x11.XServer;
import belfry.agent.xcb.Activation;
import belfry.agent.xcb.Connection;
import belfry.agent.xcb.Core;
import belfry.agent.xcb.IdleCounters;
import belfry.agent.xcb.Packet;
import belfry.common.Clock;
import belfry.common.Scheduler;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** The windows of an X display. */
public final class XDesktop implements Desktop {
  private final Connection x;
  private final Core core;
  private final DisplaySource source;
  private final Flash flash;
  private final Urgency urgency;
  private final IntConsumer seen;
  private @Nullable IdleCounters idle;

  /** {@code seen} is told when a watched window gets the focus, or goes. */
  public XDesktop(
      XServer server, DisplaySource source, Scheduler timers, Clock clock, IntConsumer seen) {
    this.seen = seen;
    this.source = source;
    x = server.connection();
    core = server.core();
    flash = new Flash(x, server.whileOpen(timers), clock);
    urgency = new Urgency(core);
    source.onOtherEvents(this::offer);
  }

  @Override
  public boolean has(Feature feature) {
    return true;
  }

  @Override
  public boolean hasFocus(View view) {
    x.setTimeout(DisplaySource.TIMEOUT_MILLIS);
    int focus = core.focus();
    return focus != Core.NONE
        && (view.exact()
            ? source.classedWindowAbove(focus) == view.window()
            : x.ownerOf(focus) == x.ownerOf(view.window()));
  }

  @Override
  public Optional<Program> programOf(int window) {
    return source.programOf(window);
  }

  @Override
  public List<Integer> windowsOf(int pid) {
    return source.windowsOf(pid);
  }

  @Override
  public OptionalLong millisSinceKey() {
    return idle().millisSinceKey();
  }

  @Override
  public OptionalLong millisSinceInput() {
    return idle().millisSinceInput();
  }

  @Override
  public String keyboardNews(Bell bell) {
    return KeyboardNews.of(bell.name(), source::modifiers);
  }

  @Override
  public boolean flash(int window, FlashStyle style) {
    x.setTimeout(DisplaySource.TIMEOUT_MILLIS);
    return flash.flash(window, style);
  }

  @Override
  public boolean markUrgent(int window) {
    urgency.raise(window);
    return true;
  }

  @Override
  public void watchFocus(Set<Integer> windows) {
    windows.forEach(core::follow);
  }

  @Override
  public boolean raise(int window) {
    x.setTimeout(DisplaySource.TIMEOUT_MILLIS);
    return Activation.activate(x, core, window);
  }

  private void offer(Packet event) {
    int window = Core.windowOf(event);
    if ((event.type() == Core.FOCUS_IN || event.type() == Core.DESTROY_NOTIFY)
        && core.unfollow(window)) {
      urgency.clear(window);
      seen.accept(window);
    }
  }

  private IdleCounters idle() {
    x.setTimeout(DisplaySource.TIMEOUT_MILLIS);
    if (idle == null) {
      idle = new IdleCounters(x);
    }
    return idle;
  }
}
