package belfry.agent.source.x11;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.agent.bell.Program;
import belfry.agent.xcb.Connection;
import belfry.agent.xcb.Core;
import belfry.agent.xcb.Xres;
import belfry.common.Clock;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Names the program behind a bell: by the bell's window, its client's windows, or its process. */
final class Attribution {
  /** Within a flood, one search that found no window serves this long. */
  private static final long REUSE_NANOS = MILLISECONDS.toNanos(10);

  private final Connection x;
  private final WindowFinder windows;
  private final Xres xres;
  private final Runnable catchUp;
  private final IntConsumer expect;
  private final Clock clock;

  /**
   * {@code catchUp} reads the news of clients that came and went while we were asking. {@code
   * expect} is told of each local process that has connected.
   */
  Attribution(
      Connection x,
      WindowFinder windows,
      Xres xres,
      Runnable catchUp,
      IntConsumer expect,
      Clock clock) {
    this.expect = expect;
    this.clock = clock;
    this.x = x;
    this.catchUp = catchUp;
    this.windows = windows;
    this.xres = xres;
  }

  /** {@code window} is the one that the bell named, if any. */
  Program identify(Client client, int window) {
    long now = clock.nanos();
    Program known = client.namedWindow == window ? client.known : null;
    if (known != null && known.window() == Core.NONE && now - client.lookedNanos < REUSE_NANOS) {
      return known;
    }
    if (known != null && client.gone) {
      return known;
    }
    Program process = process(client);
    Program found =
        known == null || known.window() == Core.NONE
            ? null
            : windows.describe(known.window(), process.pid());
    if (found == null) {
      found = search(client, window, process.pid());
    }
    catchUp.run();
    if (found == null || (client.succeeded && x.ownerOf(found.window()) == client.base)) {
      found = client.known == null ? process : client.known;
    }
    client.known = found;
    client.namedWindow = window;
    client.lookedNanos = now;
    return found;
  }

  /** Asked as soon as a client connects, since one that rings and exits cannot be asked after. */
  Program process(Client client) {
    if (client.process == null) {
      int pid = client.gone ? 0 : xres.processOf(client.base);
      int localPid = xres.sharesOurProcessIds() ? pid : 0;
      if (localPid != 0) {
        expect.accept(localPid);
      }
      catchUp.run();
      client.process = client.succeeded ? Program.UNKNOWN : Program.windowless("", pid, localPid);
    }
    return client.process;
  }

  private @Nullable Program search(Client client, int window, int pid) {
    int classed = windows.above(window);
    if (classed == Core.NONE && !client.gone && xres.mayHaveWindows(client.base)) {
      classed = windows.ownedBy(client.base);
    }
    return classed == Core.NONE ? null : windows.describe(classed, pid);
  }
}
