package belfry.common.rpc;

import belfry.common.Owner;
import belfry.common.bell.BellSink;
import belfry.common.bell.News;
import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.Fate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Knows the copies of one piece of news by their id, so that it sounds once and is recorded once.
 * An agent that got no answer sends another copy, perhaps on a new stream, although the first may
 * have sounded. The network thread owns this.
 */
public final class NewsCopies {
  /** Beyond this many pieces, each copy is taken for news of its own. */
  static final int MAX_KNOWN = 4096;

  /** By this time the sender has made its last try. */
  static final int KNOWN_MILLIS = News.TRYING_MILLIS + 10_000;

  /** An agent sends a copy every five seconds at most while it has no answer. */
  private static final int MAX_AWAITING = 16;

  private final Owner network;
  private final Map<Long, Piece> known = new HashMap<>();

  public NewsCopies(Owner network) {
    this.network = network;
  }

  /** Whether the bell's sender may send it again. */
  public static boolean isCopy(BellEvent bell) {
    return bell.getNewsId() != 0 && !bell.getRehearsal();
  }

  /**
   * Passes the copy to {@code speaker}, unless another is there now or has had a final outcome.
   * {@code history} is told what {@link belfry.common.bell.NewsRetrier#ring} tells its caller. If
   * every copy fails, it gets the last one's outcome once the sender must have given up.
   */
  public void ring(
      BellEvent copy,
      BellSink speaker,
      Consumer<BellOutcome> history,
      Consumer<BellOutcome> reply) {
    network.check();
    long id = copy.getNewsId();
    Piece piece = known.get(id);
    if (piece == null && known.size() == MAX_KNOWN) {
      speaker.ring(copy, history.andThen(reply));
      return;
    }
    if (piece == null) {
      piece = remember(id, history);
    }
    long sequence = copy.getSequence();
    piece.take(
        copy, speaker, outcome -> reply.accept(outcome.toBuilder().setSequence(sequence).build()));
  }

  private Piece remember(long id, Consumer<BellOutcome> history) {
    Piece piece = new Piece(history);
    known.put(id, piece);
    network.after(
        KNOWN_MILLIS,
        () -> {
          known.remove(id);
          piece.expire();
        });
    return piece;
  }

  /** What has become of one piece of news so far. */
  private final class Piece {
    private final Consumer<BellOutcome> history;
    private @Nullable BellOutcome last;

    /** The replies of the copy that is with the speaker, and of those that have come since. */
    private final List<Consumer<BellOutcome>> awaiting = new ArrayList<>(1);

    private boolean saidPending;
    private boolean expired;

    Piece(Consumer<BellOutcome> history) {
      this.history = history;
    }

    void take(BellEvent copy, BellSink speaker, Consumer<BellOutcome> reply) {
      if (last != null && !News.isWorthARetry(last.getFate())) {
        reply.accept(last);
      } else if (awaiting.size() == MAX_AWAITING) {
        reply.accept(BellSink.outcome(copy, Fate.FATE_FLOOD));
      } else {
        awaiting.add(reply);
        if (awaiting.size() == 1) {
          speaker.ring(copy, outcome -> network.execute(() -> answered(outcome)));
        }
      }
    }

    private void answered(BellOutcome outcome) {
      last = outcome;
      if (expired || !News.isWorthARetry(outcome.getFate())) {
        history.accept(outcome);
      } else if (!saidPending && outcome.getFate() != Fate.FATE_OVERLAP) {
        saidPending = true;
        history.accept(outcome.toBuilder().setFate(Fate.FATE_PENDING).build());
      }
      List<Consumer<BellOutcome>> replies = List.copyOf(awaiting);
      awaiting.clear();
      replies.forEach(reply -> reply.accept(outcome));
    }

    void expire() {
      expired = true;
      if (awaiting.isEmpty() && last != null && News.isWorthARetry(last.getFate())) {
        history.accept(last);
      }
    }
  }
}
