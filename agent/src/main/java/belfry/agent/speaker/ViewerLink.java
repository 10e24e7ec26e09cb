package belfry.agent.speaker;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import belfry.agent.speaker.link.Dialer;
import belfry.agent.speaker.link.RemoteSpeaker;
import belfry.common.Failure;
import belfry.common.Owner;
import belfry.common.Pools;
import belfry.common.Text;
import belfry.common.bell.Speaker;
import belfry.common.paths.Address;
import belfry.common.paths.FileWatch;
import belfry.common.posix.Posix;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The link to Belfry on the machine where a remote desktop is viewed. The user has ssh forward that
 * machine's socket to a name that we watch. sshd never removes a socket, and will not take a name
 * that exists, so we move each socket aside and the name is free for the next login. The event loop
 * owns the link.
 */
public final class ViewerLink implements AutoCloseable {
  /** sshd closes its connections a moment before its socket. */
  private static final int END_MILLIS = 500;

  private static final int MAX_WAITING_LOOKS = 16;

  private final Path offered;
  private final Address.Unix taken;
  private final SpeakerFactory factory;
  private final Owner loop;
  private final FileWatch watch;

  /** It has one thread, so that what it sees of the sockets reaches the event loop in order. */
  private final Executor pool = Pools.work(1, MAX_WAITING_LOOKS);

  private @Nullable RemoteSpeaker remote;
  private boolean closed;

  public ViewerLink(Path offered, SpeakerFactory factory, Owner loop) {
    this.offered = offered;
    this.factory = factory;
    this.loop = loop;
    taken = new Address.Unix(Path.of(offered + "-in-use"));
    watch = new FileWatch(() -> List.of(offered, taken.path()), this::lookSoon);
    lookSoon();
  }

  /** Empty unless a bell would sound there. */
  public Optional<Speaker> speaker() {
    loop.check();
    return Optional.<Speaker>ofNullable(remote).filter(Speaker::canPlay);
  }

  /** The command that makes the link, to be run on the viewer's machine. */
  public String command() {
    return "ssh -N -R "
        + Text.shellWord(offered.toString())
        + ":\"$XDG_RUNTIME_DIR/belfry/agent.ring\" "
        + Text.shellWord(System.getProperty("user.name") + "@" + Posix.hostName());
  }

  @Override
  public void close() {
    loop.check();
    closed = true;
    watch.close();
    Optional.ofNullable(remote).ifPresent(Speaker::close);
    remote = null;
  }

  private void lookSoon() {
    try {
      pool.execute(
          () -> {
            boolean isNew = takeOffered();
            boolean isLive = taken.isLive();
            loop.execute(() -> follow(isNew, isLive));
          });
    } catch (RejectedExecutionException full) {
      // The looks that are waiting will see this change too.
    }
  }

  /** Returns whether a new socket has come. */
  private boolean takeOffered() {
    if (!Files.exists(offered)) {
      return false;
    }
    try {
      Files.move(offered, taken.path(), ATOMIC_MOVE);
    } catch (IOException e) {
      LoggerFactory.getLogger(ViewerLink.class)
          .warn("cannot move {}: {}", offered, Failure.reason(e));
    }
    return true;
  }

  private void follow(boolean isNew, boolean isLive) {
    if (remote != null && (isNew || !isLive)) {
      // Closing waits for the network thread, which the event loop should not do.
      Pools.WORK.execute(remote::close);
      remote = null;
    }
    if (isLive && remote == null && !closed) {
      remote =
          factory
              .whenChanged(this::linkChanged)
              .remote(taken, Dialer.to(taken, false, Optional.empty()), false);
    }
  }

  /** The login may have ended, and a speaker that stayed would dial its dead socket for ever. */
  private void linkChanged() {
    loop.execute(
        () ->
            loop.after(
                END_MILLIS,
                () -> {
                  if (!closed) {
                    lookSoon();
                  }
                }));
  }
}
