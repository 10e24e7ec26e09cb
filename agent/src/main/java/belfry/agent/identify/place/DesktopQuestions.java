package belfry.agent.identify.place;

import belfry.agent.desktop.Desktop;
import belfry.agent.desktop.NativeWindows;
import belfry.common.Owner;
import java.util.List;
import java.util.function.Supplier;

/**
 * What a search or a visit may ask of the desktop. Each question waits for the event loop, which
 * owns the desktop, so a search asks only when the answer matters.
 */
public record DesktopQuestions(Supplier<Desktop> desktop, Owner loop) {
  /** A process's windows, the oldest first. X lists them as stacked, but numbers them in turn. */
  public List<Integer> windowsOf(int pid) {
    List<Integer> windows = loop.call(() -> desktop.get().windowsOf(pid));
    boolean areNative = windows.stream().anyMatch(NativeWindows::isNative);
    return areNative ? windows : windows.stream().sorted().toList();
  }

  /** As {@link Desktop#byLastFocus}. */
  public List<Integer> byLastFocus(int pid) {
    return loop.call(() -> desktop.get().byLastFocus(pid));
  }

  /** Whether one of that process's windows is known to have the focus. */
  public boolean hasFocus(int pid) {
    return windowsOf(pid).contains(focusedWindow());
  }

  /** As {@link Desktop#focusedWindow}. */
  public int focusedWindow() {
    return loop.call(() -> desktop.get().focusedWindow());
  }

  /** As {@link Desktop#busPathOf}. */
  public String busPathOf(int window) {
    return loop.call(() -> desktop.get().busPathOf(window));
  }

  /** As {@link Desktop#raise}. */
  boolean raise(int window) {
    return loop.call(() -> desktop.get().raise(window));
  }

  public boolean hasJustHadInput() {
    long millis = loop.call(() -> desktop.get().millisSinceInput()).orElse(Long.MAX_VALUE);
    return millis < UserFocus.ANSWER_MILLIS;
  }
}
