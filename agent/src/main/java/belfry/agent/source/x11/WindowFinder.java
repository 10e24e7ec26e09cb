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
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds the window that carries a program's class, either above a given window or among a client's
 * windows.
 *
 * <p>A window's class and title are remembered until X reports a change, so a repeated bell costs
 * no round trip.
 */
public final class WindowFinder implements Attribution.Questions {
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

  /** The windows that have rung and have not changed since. */
  private final Map<Integer, Program> unchanged = new HashMap<>();

  WindowFinder(Connection x, Core core) {
    this.x = x;
    this.core = core;
    xres = new Xres(x, core);
    utf8Name = core.atom("_NET_WM_NAME");
    processId = core.atom("_NET_WM_PID");
    clientList = core.atom("_NET_CLIENT_LIST_STACKING");
  }

  /** Returns the program that a window belongs to. */
  public Optional<Program> programOf(int window) {
    int classed = above(window);
    return classed == Core.NONE ? Optional.empty() : Optional.ofNullable(describe(classed, 0));
  }

  @Override
  public int ownerOf(int window) {
    return x.ownerOf(window);
  }

  @Override
  public int processOf(int client) {
    return xres.processOf(client);
  }

  @Override
  public boolean sharesOurProcessIds() {
    return xres.sharesOurProcessIds();
  }

  @Override
  public @Nullable Program describe(int window, int fallbackPid) {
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
   * Any event from a window may mean a new title or class, so we forget the window. We also turn
   * its events off until its next bell, because a window that changes often would keep waking us.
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
    boolean samePid = pid.length == 0 || pid[0] == local;
    boolean ours =
        samePid && (host.isEmpty() || withoutDomain(host).equals(withoutDomain(ownHost)));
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

  @Override
  public int above(int window) {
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

  @Override
  public int ownedBy(int client) {
    if (!xres.mayHaveWindows(client)) {
      return Core.NONE;
    }
    List<Integer> found = search(window -> x.ownerOf(window) == client, window -> true);
    return found.isEmpty() ? Core.NONE : found.get(found.size() - 1);
  }

  /** Returns the windows that a process of this machine shows to the user. */
  public List<Integer> ofProcess(int pid) {
    Set<Integer> clients = xres.sharesOurProcessIds() ? xres.clientsOf(pid) : Set.of();
    return clients.isEmpty()
        ? List.of()
        : search(window -> clients.contains(x.ownerOf(window)), core::isMapped);
  }

  /**
   * Returns the wanted windows that have a class, the lowest first. We look in the window manager's
   * list. If none is there, we take those nearest the root that pass {@code ifUnlisted}.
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

  private static String withoutDomain(String host) {
    return host.split("\\.", -1)[0];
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
