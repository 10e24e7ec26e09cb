package belfry.agent.source.x11;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import belfry.agent.bell.Program;
import belfry.agent.xcb.Core;
import belfry.common.Clock;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Names the program behind a bell. It tries the window that the bell named, then the client's other
 * windows, and then the client's process.
 *
 * <p>A client may ring and exit at once, and the server then gives its id to the next client. So
 * after each question we read the tap again, and drop an answer that may be about the successor.
 */
final class Attribution {
  /**
   * A search that found no window is reused for this long, which saves a flood most of its
   * searches.
   */
  private static final long REUSE_NANOS = MILLISECONDS.toNanos(10);

  /** What we ask the X server. A client is given by its id base, and 0 stands for no window. */
  interface Questions {
    /** Returns the client that made a window. */
    int ownerOf(int window);

    /** Returns 0 if the server does not know the client's process. */
    int processOf(int client);

    /** Whether the server's process ids mean anything on this machine. */
    boolean sharesOurProcessIds();

    /** Returns the nearest window that has a class, from this one up. */
    int above(int window);

    /** Returns the client's topmost window that has a class. */
    int ownedBy(int client);

    /** Returns null if the window has no class, or has gone. */
    @Nullable Program describe(int window, int fallbackPid);
  }

  private final Questions server;
  private final Runnable catchUp;
  private final IntConsumer expect;
  private final Clock clock;

  /**
   * {@code catchUp} reads which clients came and went while we were asking. {@code expect} is told
   * of each process of this machine that has connected.
   */
  Attribution(Questions server, Runnable catchUp, IntConsumer expect, Clock clock) {
    this.server = server;
    this.catchUp = catchUp;
    this.expect = expect;
    this.clock = clock;
  }

  /** {@code window} is the one that the bell named, or 0. */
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
            : server.describe(known.window(), process.pid());
    if (found == null) {
      found = search(client, window, process.pid());
    }
    catchUp.run();
    if (found == null || (client.succeeded && server.ownerOf(found.window()) == client.base)) {
      found = client.known == null ? process : client.known;
    }
    client.known = found;
    client.namedWindow = window;
    client.lookedNanos = now;
    return found;
  }

  /**
   * Returns the client's process. We ask as soon as a client connects, because one that rings and
   * exits cannot be asked about afterwards.
   */
  Program process(Client client) {
    if (client.process == null) {
      int pid = client.gone ? 0 : server.processOf(client.base);
      int localPid = server.sharesOurProcessIds() ? pid : 0;
      if (localPid != 0) {
        expect.accept(localPid);
      }
      catchUp.run();
      client.process = client.succeeded ? Program.UNKNOWN : Program.windowless("", pid, localPid);
    }
    return client.process;
  }

  private @Nullable Program search(Client client, int window, int pid) {
    int classed = server.above(window);
    if (classed == Core.NONE && !client.gone) {
      classed = server.ownedBy(client.base);
    }
    return classed == Core.NONE ? null : server.describe(classed, pid);
  }
}
