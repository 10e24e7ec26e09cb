package belfry.agent.source.x11;

import belfry.agent.bell.Program;
import belfry.agent.x11.Connection;
import belfry.agent.x11.Core;
import belfry.agent.x11.Packet;
import belfry.common.Text;
import belfry.common.posix.Posix;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Finds the window that carries a class: above a given window, or among a client's. */
final class WindowFinder {
  /** Window managers nest a client's window up to four deep. */
  private static final int MAX_DEPTH = 6;

  private static final int MAX_ANCESTORS = 64;
  private static final int MAX_LIST_BYTES = 16_384;

  private final Connection x;
  private final Core core;
  private final IntUnaryOperator localProcess;
  private final String ownHost = Posix.hostName();
  private final int utf8Name;
  private final int processId;
  private final int clientList;

  /** Windows that have rung, and have not changed since. */
  private final Map<Integer, Program> unchanged = new HashMap<>();

  /** {@code localProcess} gives a client's process, if it is one of ours to look up; else 0. */
  WindowFinder(Connection x, Core core, IntUnaryOperator localProcess) {
    this.localProcess = localProcess;
    this.x = x;
    this.core = core;
    utf8Name = core.atom("_NET_WM_NAME");
    processId = core.atom("_NET_WM_PID");
    clientList = core.atom("_NET_CLIENT_LIST_STACKING");
  }

  /** Null if the window has no class, or is gone. It costs a round trip only after a change. */
  @Nullable Program describe(int window, int fallbackPid) {
    Program program = unchanged.get(window);
    if (program == null) {
      core.selectEvents(window, Core.PROPERTY_EVENTS | Core.STRUCTURE_EVENTS);
      program = read(window, fallbackPid);
      if (program != null) {
        unchanged.put(window, program);
      }
    }
    return program;
  }

  /**
   * Any event from a window may mean a new title or class, so it is dropped from the cache. Its
   * events are then turned off until its next bell, or a window that changes often would keep
   * waking us.
   */
  void offer(Packet event) {
    int window = Core.windowOf(event);
    if (window != Core.NONE) {
      unchanged.remove(window);
      core.selectEvents(window, 0);
    }
  }

  private @Nullable Program read(int window, int fallbackPid) {
    long classes = ask(window, Core.WM_CLASS);
    long newTitle = ask(window, utf8Name);
    long oldTitle = ask(window, Core.WM_NAME);
    long machine = ask(window, Core.WM_CLIENT_MACHINE);
    long process = ask(window, processId);
    String[] names = text(classes).split("\0", -1);
    String preferredTitle = text(newTitle);
    String plainTitle = text(oldTitle);
    String host = text(machine);
    int[] pid = core.propertyNumbers(process);
    String className = names.length > 1 && !names[1].isEmpty() ? names[1] : names[0];
    // Under ssh -X, or from a container, the window's pid is not that of the connection.
    int local = localProcess.applyAsInt(x.ownerOf(window));
    boolean ours =
        (pid.length == 0 || pid[0] == local)
            && (host.isEmpty() || host.split("\\.", -1)[0].equals(ownHost.split("\\.", -1)[0]));
    return className.isEmpty()
        ? null
        : new Program(
            className,
            names[0],
            host,
            preferredTitle.isEmpty() ? plainTitle : preferredTitle,
            pid.length == 0 ? fallbackPid : pid[0],
            ours ? local : 0,
            window);
  }

  /** The nearest window with a class, from this one up; or none. */
  int above(int window) {
    int current = window;
    for (int i = 0; i < MAX_ANCESTORS && current != Core.NONE; i++) {
      long family = core.askFamily(current);
      boolean classed = hasClass(ask(current, Core.WM_CLASS));
      int parent = core.family(family).parent();
      if (classed) {
        return current;
      }
      current = parent;
    }
    return Core.NONE;
  }

  /** The client's topmost window with a class; or none. */
  int ownedBy(int client) {
    List<Integer> managed = new ArrayList<>();
    for (int window :
        core.propertyNumbers(core.askProperty(x.root(), clientList, MAX_LIST_BYTES))) {
      managed.add(window);
    }
    int found = topmostWithClass(managed, client);
    List<Integer> level = x.roots();
    for (int depth = 0; depth < MAX_DEPTH && found == Core.NONE && !level.isEmpty(); depth++) {
      level = childrenOf(level);
      found = topmostWithClass(level, client);
    }
    return found;
  }

  private List<Integer> childrenOf(List<Integer> windows) {
    long[] asked = new long[windows.size()];
    for (int i = 0; i < asked.length; i++) {
      asked[i] = core.askFamily(windows.get(i));
    }
    List<Integer> children = new ArrayList<>();
    for (long family : asked) {
      children.addAll(core.family(family).children());
    }
    return children;
  }

  private int topmostWithClass(List<Integer> windows, int client) {
    Map<Integer, Long> asked = new LinkedHashMap<>();
    for (int window : windows) {
      if (x.ownerOf(window) == client && !asked.containsKey(window)) {
        asked.put(window, ask(window, Core.WM_CLASS));
      }
    }
    int found = Core.NONE;
    for (Map.Entry<Integer, Long> candidate : asked.entrySet()) {
      found = hasClass(candidate.getValue()) ? candidate.getKey() : found;
    }
    return found;
  }

  private boolean hasClass(long asked) {
    return !text(asked).replace("\0", "").isEmpty();
  }

  private long ask(int window, int property) {
    return core.askProperty(window, property, Text.MAX_LENGTH);
  }

  private String text(long asked) {
    return core.propertyText(asked);
  }
}
