package belfry.agent.identify;

import belfry.agent.FakeTime;
import belfry.agent.bell.Bell;
import belfry.agent.bell.Place;
import belfry.agent.bell.Program;
import belfry.agent.bell.Stamp;
import belfry.agent.bell.Tone;
import belfry.agent.bell.View;
import belfry.agent.bell.Work;
import belfry.agent.desktop.Desktop;
import belfry.agent.desktop.NativeWindows;
import belfry.agent.identify.place.OpaqueMultiplexer;
import belfry.agent.identify.place.PlaceFinder;
import belfry.agent.identify.tmux.FakeTmux;
import belfry.v1.Origin;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;

/**
 * TerminalEmulators and their windows, a tmux, and an identifier whose searches a test may hold up.
 */
public final class FakeDesk implements Desktop {
  public final FakeTime time = new FakeTime();
  public final FakeProcesses processes = new FakeProcesses();
  public final FakeTmux tmux = new FakeTmux(processes);
  public final FakeTabs tabs = new FakeTabs(this);
  public final PlaceFinder places =
      new PlaceFinder(
          processes,
          List.of(tmux.multiplexer(processes), new OpaqueMultiplexer(processes)),
          List.of(tabs),
          this::nativeWindowsOf,
          "x1");
  public final List<Place> workingPlaces = new ArrayList<>();
  public final List<Runnable> heldUp = new ArrayList<>();
  public final Identifier identifier =
      new Identifier(processes, places, () -> this, () -> workingPlaces, this::search, time, time);

  public final Map<Integer, String> busPaths = new HashMap<>();
  public boolean searchesHang;
  public int focus;
  public long millisSinceKey = 60_000;
  public boolean wayland;
  public OptionalLong millisSinceInput = OptionalLong.empty();
  public final Set<Integer> newlyUrgent = new HashSet<>();
  public final Set<Integer> stillUrgent = new HashSet<>();

  private final Map<Integer, Program> windows = new LinkedHashMap<>();

  /** The shell of a new terminal, which tells it its window as xterm does. */
  public FakeProcesses.Fake xterm(int window) {
    FakeProcesses.Fake terminal = processes.start("xterm");
    addWindow(window, "XTerm", terminal);
    return terminal.onNewTty("bash").with("WINDOWID", window);
  }

  public void addWindow(int window, String className, FakeProcesses.Fake owner) {
    windows.put(window, new Program(className, "", "", "title", owner.pid, owner.pid, window));
  }

  public void closeWindow(int window) {
    windows.remove(window);
  }

  /** As X reports a terminal's bell. */
  public Bell belFrom(int window) {
    return new Bell(
        Stamp.at(time.nanos()), Origin.ORIGIN_XKB, "", Tone.plain(50), window, windows.get(window));
  }

  /** As the socket reports a bell that claims that class and parent. */
  public Bell sent(String className, int parent, Work work) {
    return new Bell(
        Stamp.at(time.nanos()),
        Origin.ORIGIN_SOCKET,
        "",
        Tone.plain(50),
        0,
        Program.windowless(className, parent, 0),
        work,
        Place.UNKNOWN,
        "");
  }

  @Override
  public boolean hasFocus(View view) {
    return view.window() == focus;
  }

  @Override
  public String busPathOf(int window) {
    return busPaths.getOrDefault(window, "");
  }

  @Override
  public int focusedWindow() {
    return focus;
  }

  @Override
  public OptionalLong millisSinceKey() {
    return OptionalLong.of(millisSinceKey);
  }

  @Override
  public Optional<Program> programOf(int window) {
    return Optional.ofNullable(windows.get(window));
  }

  @Override
  public List<Integer> windowsOf(int pid) {
    return windows.values().stream().filter(it -> it.pid() == pid).map(Program::window).toList();
  }

  /** The newest window had the focus last. */
  @Override
  public List<Integer> byLastFocus(int pid) {
    return windowsOf(pid).stream().sorted(Comparator.reverseOrder()).toList();
  }

  @Override
  public boolean raise(int window) {
    focus = windows.containsKey(window) ? window : focus;
    return focus == window;
  }

  @Override
  public boolean seesKeysOf(Place place) {
    return !wayland;
  }

  @Override
  public OptionalLong millisSinceInput() {
    return millisSinceInput;
  }

  private List<NativeWindows.Window> nativeWindowsOf(int pid) {
    return windowsOf(pid).stream()
        .filter(NativeWindows::isNative)
        .map(
            id ->
                new NativeWindows.Window(
                    id,
                    id == focus,
                    newlyUrgent.contains(id) || stillUrgent.contains(id),
                    newlyUrgent.contains(id)))
        .toList();
  }

  private void search(Runnable search) {
    if (searchesHang) {
      heldUp.add(search);
    } else {
      search.run();
    }
  }
}
