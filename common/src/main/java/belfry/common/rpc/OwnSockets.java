package belfry.common.rpc;

import belfry.common.Failure;
import belfry.common.Threads;
import belfry.common.paths.Address;
import belfry.common.paths.FileWatch;
import belfry.common.paths.UserPaths;
import belfry.common.rpc.transport.GrpcListener;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A process's listeners in its user's socket directory. That directory goes at the end of a user's
 * last login and is made anew at the next, while a process in tmux or a lingering one runs on. So
 * the sockets are opened again whenever they are no longer where a client would look.
 *
 * <p>Opening blocks, so no owner can do it. The start, a reload and a change of the directory may
 * each ask for it at once, and the lock makes them take turns. Status requests read the addresses
 * without the lock.
 */
public final class OwnSockets implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(OwnSockets.class);
  private static final int HANDOVER_LOOKS = 50;
  private static final int HANDOVER_MILLIS = 100;

  private final Consumer<OwnSockets> opener;
  private final Map<Address.Unix, GrpcListener> listeners = new ConcurrentHashMap<>();
  private final List<Address.Unix> addresses = new CopyOnWriteArrayList<>();

  @GuardedBy("this")
  private @Nullable FileWatch watch;

  @GuardedBy("this")
  private boolean closed;

  /** The socket directory at the time when the sockets were opened. */
  @GuardedBy("this")
  private @Nullable Path directory;

  /** {@code opener} calls {@link #add} for each socket, each time that they are to be opened. */
  public OwnSockets(Consumer<OwnSockets> opener) {
    this.opener = opener;
  }

  /**
   * Opens the sockets. If the opener throws a {@link Failure}, those that it had opened stay open.
   */
  public synchronized void open() {
    if (closed) {
      return;
    }
    try {
      directory = UserPaths.sockets();
      opener.accept(this);
    } finally {
      List<Path> paths = new ArrayList<>();
      addresses.forEach(socket -> paths.add(socket.path()));
      // This file never exists. Watching for it makes us hear of a new runtime directory.
      UserPaths.runtime().ifPresent(runtime -> paths.add(runtime.resolve("belfry/socket")));
      watch = new FileWatch(() -> paths, this::follow);
    }
  }

  /** Opens more sockets. Before {@link #open} it does nothing, since the opener will add them. */
  public synchronized void openMore(Consumer<OwnSockets> more) {
    if (!closed && watch != null) {
      more.accept(this);
    }
  }

  public void add(Address.Unix socket, GrpcListener listener) {
    listeners.put(socket, listener);
    addresses.add(socket);
  }

  /** In the order of their opening. */
  public List<Address.Unix> addresses() {
    return addresses;
  }

  @Override
  public synchronized void close() {
    closed = true;
    closeListeners();
  }

  private void follow() {
    // A new runtime directory belongs to root at first. We get no event when it is handed to the
    // user, so we poll for that.
    for (int i = 0; i < HANDOVER_LOOKS && runtimeIsNotYetOurs(); i++) {
      Threads.pause(HANDOVER_MILLIS);
    }
    try {
      reopenIfLost();
      // Look again, because a change between the opening and the new watch raised no event.
      reopenIfLost();
    } catch (Failure failure) {
      LOG.warn("{}; bellctl and belfry-ring will not find this process", failure.getMessage());
    }
  }

  private synchronized void reopenIfLost() {
    if (!closed && !areInPlace()) {
      closeListeners();
      open();
    }
  }

  @GuardedBy("this")
  private boolean areInPlace() {
    return !addresses.isEmpty()
        && listeners.values().stream().allMatch(GrpcListener::hasItsFile)
        && UserPaths.sockets().equals(directory);
  }

  @GuardedBy("this")
  private void closeListeners() {
    if (watch != null) {
      watch.close();
    }
    listeners.values().forEach(GrpcListener::close);
    listeners.clear();
    addresses.clear();
  }

  private static boolean runtimeIsNotYetOurs() {
    return UserPaths.runtime()
        .filter(runtime -> Files.exists(runtime) && !Files.isWritable(runtime))
        .isPresent();
  }
}
