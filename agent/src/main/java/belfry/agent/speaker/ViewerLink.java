package belfry.agent.speaker;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import belfry.agent.speaker.link.Dialer;
import belfry.agent.speaker.link.RemoteSpeaker;
import belfry.common.Failure;
import belfry.common.Text;
import belfry.common.Threads;
import belfry.common.bell.Speaker;
import belfry.common.paths.Address;
import belfry.common.paths.FileWatch;
import belfry.common.posix.Posix;
import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The link to Belfry on the machine of a remote desktop's viewer, while ssh forwards its socket to
 * a name that we watch. sshd never removes a socket, nor takes a name that exists. So each one that
 * comes is moved aside, and the name is free for the next login.
 */
public final class ViewerLink implements AutoCloseable {
  /** sshd closes its connections a moment before its socket. */
  private static final int END_MILLIS = 500;

  private final Path offered;
  private final Address.Unix taken;
  private final SpeakerFactory factory;
  private final FileWatch watch;
  private volatile @Nullable RemoteSpeaker remote;

  @GuardedBy("this")
  private boolean closed;

  public ViewerLink(Path offered, SpeakerFactory factory) {
    this.offered = offered;
    this.factory = factory;
    taken = new Address.Unix(Path.of(offered + "-in-use"));
    watch = new FileWatch(() -> List.of(offered, taken.path()), this::connect);
    connect();
  }

  /** Empty unless a bell would sound there. */
  public Optional<Speaker> speaker() {
    return Optional.<Speaker>ofNullable(remote).filter(Speaker::canPlay);
  }

  /** What makes the link, from the viewer's machine. */
  public String command() {
    return "ssh -N -R "
        + Text.shellWord(offered.toString())
        + ":\"$XDG_RUNTIME_DIR/belfry/agent.ring\" "
        + Text.shellWord(System.getProperty("user.name") + "@" + Posix.hostName());
  }

  @Override
  public synchronized void close() {
    closed = true;
    watch.close();
    disconnect();
  }

  private synchronized void connect() {
    if (closed) {
      return;
    }
    if (Files.exists(offered)) {
      disconnect();
      try {
        Files.move(offered, taken.path(), ATOMIC_MOVE);
      } catch (IOException e) {
        LoggerFactory.getLogger(ViewerLink.class)
            .warn("cannot move {}: {}", offered, Failure.reason(e));
      }
    }
    if (remote == null && taken.isLive()) {
      remote =
          factory
              .whenChanged(this::dropIfEnded)
              .remote(taken, Dialer.to(taken, false, Optional.empty()), false);
    }
  }

  /** Or the speaker would dial a dead socket every second, for ever. */
  private void dropIfEnded() {
    Threads.start(
        "viewer",
        () -> {
          Threads.pause(END_MILLIS);
          synchronized (this) {
            if (!taken.isLive()) {
              disconnect();
            }
          }
        });
  }

  @GuardedBy("this")
  private void disconnect() {
    Optional.ofNullable(remote).ifPresent(Speaker::close);
    remote = null;
  }
}
