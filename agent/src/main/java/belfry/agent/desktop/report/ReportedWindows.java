package belfry.agent.desktop.report;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.agent.desktop.NativeWindows;
import belfry.common.Clock;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The windows as they were last reported. The event loop writes them and the look-ups' threads read
 * them too, so this class has a lock.
 */
final class ReportedWindows implements NativeWindows {
  /** Urgency that no bell has asked about for this long did not come with a bell. */
  private static final long NEW_NANOS = MILLISECONDS.toNanos(1000);

  /** Once a bell has seen the urgency, it stays new only for that bell's other questions. */
  private static final long STILL_NEW_NANOS = MILLISECONDS.toNanos(10);

  private final Clock clock;

  @GuardedBy("this")
  private Optional<WindowReport> report = Optional.empty();

  @GuardedBy("this")
  private boolean locked;

  /** For each urgent window, when its urgency stops being new. */
  @GuardedBy("this")
  private final Map<Integer, Long> newUntilNanos = new HashMap<>();

  /** The windows that we have seen with the focus, the latest first. */
  @GuardedBy("this")
  private final List<Integer> focusOrder = new ArrayList<>();

  ReportedWindows(Clock clock) {
    this.clock = clock;
  }

  synchronized void set(Optional<WindowReport> next) {
    // The first report cannot tell since when a window has been urgent.
    long until = clock.nanos() + (report.isPresent() ? NEW_NANOS : 0);
    report = next;
    List<Integer> urgent =
        all().stream().filter(WindowReport.Entry::urgent).map(WindowReport.Entry::id).toList();
    newUntilNanos.keySet().retainAll(urgent);
    urgent.forEach(id -> newUntilNanos.putIfAbsent(id, until));
    int focused = focused();
    focusOrder.removeIf(id -> id == focused || find(id).isEmpty());
    focusOrder.add(0, focused);
  }

  synchronized void setLocked(boolean locked) {
    this.locked = locked;
  }

  /** Urgency that we cause ourselves says nothing of where the next bell rang. */
  synchronized void expectUrgency(int id) {
    newUntilNanos.put(id, clock.nanos());
  }

  synchronized boolean areKnown() {
    return report.isPresent();
  }

  synchronized boolean areCovered() {
    return locked || report.filter(WindowReport::covered).isPresent();
  }

  synchronized Optional<WindowReport.Entry> find(int id) {
    return report.flatMap(it -> it.find(id));
  }

  /** Returns 0 if no native window has the focus. */
  synchronized int focused() {
    return all().stream()
        .filter(window -> window.focused() && !areCovered())
        .mapToInt(WindowReport.Entry::id)
        .findAny()
        .orElse(0);
  }

  synchronized List<Integer> idsOf(int pid) {
    return entriesOf(pid).stream().map(WindowReport.Entry::id).toList();
  }

  /** One window that we have never seen with the focus can be put last, but two cannot. */
  synchronized List<Integer> byLastFocus(int pid) {
    List<Integer> unseen = new ArrayList<>(idsOf(pid));
    List<Integer> ordered = new ArrayList<>(focusOrder);
    ordered.retainAll(unseen);
    unseen.removeAll(ordered);
    ordered.addAll(unseen);
    return unseen.size() > 1 ? List.of() : ordered;
  }

  @Override
  public synchronized List<Window> of(int pid) {
    long now = clock.nanos();
    int focused = focused();
    List<Window> own = new ArrayList<>();
    for (WindowReport.Entry window : entriesOf(pid)) {
      int id = window.id();
      long newForNanos = newUntilNanos.getOrDefault(id, now) - now;
      if (newForNanos > STILL_NEW_NANOS) {
        newUntilNanos.put(id, now + STILL_NEW_NANOS);
      }
      own.add(new Window(id, id == focused, window.urgent(), newForNanos > 0));
    }
    return own;
  }

  @GuardedBy("this")
  private List<WindowReport.Entry> entriesOf(int pid) {
    return all().stream().filter(window -> window.pid() == pid && pid != 0).toList();
  }

  @GuardedBy("this")
  private List<WindowReport.Entry> all() {
    return report.map(WindowReport::windows).orElse(List.of());
  }
}
