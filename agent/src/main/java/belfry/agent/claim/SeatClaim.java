package belfry.agent.claim;

import belfry.agent.identify.process.ProcessTable;
import belfry.agent.source.x11.XServer;
import belfry.agent.speaker.link.Calls;
import belfry.common.Failure;
import belfry.common.Threads;
import belfry.common.paths.Sockets;
import org.jspecify.annotations.Nullable;

/**
 * Makes this the only agent of its seat, before it starts anything that would clash with another.
 */
public final class SeatClaim {
  private static final int TRIES = 250;
  private static final int RETRY_MILLIS = 20;

  private SeatClaim() {}

  /**
   * {@code server} is the display, if it is open. Another agent is ended if that is {@code asked},
   * or if it only stands by; else this fails.
   */
  public static void make(String display, @Nullable XServer server, boolean asked) {
    String seat = Sockets.seat(display);
    SeatLock lock = lockOf(seat);
    boolean replace = asked || (lock != null && Calls.isStandingBy(Sockets.control(seat)));
    boolean free = true;
    if (lock != null && replace) {
      lock.takeFrom(Sockets.control(seat));
    } else if (lock != null) {
      free = lock.take();
    }
    if (server != null && replace && server.hasAgent()) {
      terminateAgent(server.agentProcess());
      for (int i = 0; i < TRIES && server.hasAgent(); i++) {
        Threads.pause(RETRY_MILLIS);
      }
    }
    if (!free || (server != null && server.hasAgent())) {
      throw new Failure(
          "another xbelld is already running "
              + (display.isEmpty() ? "with no display" : "on display \"" + display + "\"")
              + (replace
                  ? ", for another user or machine; end it there"
                  : "; end it with bellctl stop, or give -replace"));
    }
  }

  /**
   * The display names its agent's pid, which may be another machine's, so the process is checked.
   */
  private static void terminateAgent(int pid) {
    if (ProcessTable.SYSTEM.arguments(pid).stream()
        .anyMatch(argument -> argument.startsWith("belfry.agent."))) {
      ProcessHandle.of(pid).ifPresent(ProcessHandle::destroy);
    }
  }

  /** Null if there is no directory for it. The claim on the display then keeps other agents out. */
  private static @Nullable SeatLock lockOf(String seat) {
    try {
      return new SeatLock(seat);
    } catch (Failure nowhere) {
      return null;
    }
  }
}
