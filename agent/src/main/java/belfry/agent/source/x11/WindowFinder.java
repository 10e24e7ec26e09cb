package belfry.agent.source.x11;

import static java.util.Objects.requireNonNull;

import belfry.agent.bell.Program;
import belfry.agent.xcb.Connection;
import belfry.agent.xcb.Core;
import belfry.agent.xcb.Packet;
import belfry.agent.xcb.Xres;
import belfry.common.Text;
import belfry.common.posix.Posix;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Finds the window that carries a class: above a given window, or among a client's. */
final class WindowFinder {
  /** Window managers nest a client's window up to four deep. */
  private static final int MAX_DEPTH = 6;

  private static final int MAX_ANCESTORS = 64;
  private static final int MAX_LIST_BYTES = 16_384;

  private final Connection x;
  private final Core core;
  private final Xres xres;
  private final String ownHost = Posix.hostName();
  private final int utf8Name;
  private final int processId;
  private final int clientList;

  /** Windows that have rung, and have not changed since. */
  private final Map<Integer, Program> unchanged = new HashMap<>();

  WindowFinder(Connection x, Core core, Xres xres) {
    this.xres = xres;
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
    int local = xres.sharesOurProcessIds() ? xres.processOf(x.ownerOf(window)) : 0;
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
    List<Integer> found = search(window -> x.ownerOf(window) == client, window -> true);
    return found.isEmpty() ? Core.NONE : found.get(found.size() - 1);
  }

  /** The windows that a process of this machine has put before the user. */
  List<Integer> ofProcess(int pid) {
    Set<Integer> clients = xres.sharesOurProcessIds() ? xres.clientsOf(pid) : Set.of();
    return clients.isEmpty()
        ? List.of()
        : search(window -> clients.contains(x.ownerOf(window)), core::isMapped);
  }

  /**
   * The wanted windows that have a class, from the lowest up: those that the window manager lists,
   * or else those nearest the root that pass {@code ifUnlisted}.
   */
  private List<Integer> search(IntPredicate wanted, IntPredicate ifUnlisted) {
    List<Integer> managed = new ArrayList<>();
    for (int window :
        core.propertyNumbers(core.askProperty(x.root(), clientList, MAX_LIST_BYTES))) {
      managed.add(window);
    }
    List<Integer> found = withClass(managed, wanted);
    List<Integer> level = x.roots();
    for (int depth = 0; depth < MAX_DEPTH && found.isEmpty() && !level.isEmpty(); depth++) {
      level = childrenOf(level);
      found = withClass(level, wanted);
      found.removeIf(window -> !ifUnlisted.test(window));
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

  private List<Integer> withClass(List<Integer> windows, IntPredicate wanted) {
    Map<Integer, Long> asked = new LinkedHashMap<>();
    for (int window : windows) {
      if (wanted.test(window) && !asked.containsKey(window)) {
        asked.put(window, ask(window, Core.WM_CLASS));
      }
    }
    List<Integer> found = new ArrayList<>(asked.keySet());
    found.removeIf(window -> !hasClass(requireNonNull(asked.get(window))));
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
