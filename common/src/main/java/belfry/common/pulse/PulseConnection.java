package belfry.common.pulse;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.io.IOException;
import java.net.ConnectException;
import java.net.SocketTimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.ObjIntConsumer;

/** A connection to PulseAudio or PipeWire, and the loop that drives it on the caller's thread. */
public final class PulseConnection implements AutoCloseable {
  private static final int NO_AUTOSPAWN = 1;
  private static final int READY = 4;
  private static final int SINK_INPUTS = 0x4;
  private static final int SOURCE_OUTPUTS = 0x8;
  private static final long ANSWER_NANOS = MILLISECONDS.toNanos(1500);

  /** What has happened to a stream, in the order of pa_subscription_event_type. */
  public enum Change {
    BEGAN,
    CHANGED,
    ENDED
  }

  final long context;
  private final long loop = LibPulse.pa_mainloop_new();
  private final AtomicBoolean woken = new AtomicBoolean();
  private final AtomicBoolean recorderNews = new AtomicBoolean();
  private ObjIntConsumer<Change> subscriber = (change, index) -> {};
  private final LibPulse.EventCallback onEvent =
      (source, event, index, userData) -> subscriber.accept(Change.values()[event >> 4], index);

  @GuardedBy("this")
  private boolean closed;

  /**
   * {@code role} is the media role of its streams, or empty. Throws a {@link ConnectException} if
   * no server is running.
   */
  public PulseConnection(String role) throws IOException {
    long properties =
        LibPulse.pa_proplist_from_string(
            "application.id=belfry application.icon_name=preferences-system-notifications"
                + (role.isEmpty() ? "" : " media.role=" + role));
    context =
        LibPulse.pa_context_new_with_proplist(
            LibPulse.pa_mainloop_get_api(loop), "Belfry", properties);
    LibPulse.pa_proplist_free(properties);
    try {
      if (LibPulse.pa_context_connect(context, 0, NO_AUTOSPAWN, 0) < 0) {
        throw lastError();
      }
      iterateUntil(() -> LibPulse.pa_context_get_state(context) == READY);
    } catch (IOException e) {
      boolean stalled = e instanceof SocketTimeoutException;
      close();
      throw stalled ? e : new ConnectException(e.getMessage());
    }
  }

  /**
   * Sends what is queued, and handles what arrives within the timeout. A negative timeout has no
   * end.
   */
  public void iterate(int timeoutMillis) throws IOException {
    LibPulse.pa_mainloop_prepare(loop, timeoutMillis < 0 ? -1 : timeoutMillis * 1000);
    // Preparing empties the wake-up pipe, which would lose a wake that came just before it.
    if (woken.get()) {
      LibPulse.pa_mainloop_wakeup(loop);
    }
    if (LibPulse.pa_mainloop_poll(loop) < 0
        || LibPulse.pa_mainloop_dispatch(loop) < 0
        || LibPulse.pa_context_get_state(context) > READY) {
      throw lastError();
    }
    woken.set(false);
  }

  /** Asks to be told when a recording stream comes, changes or goes. */
  public void watchRecorders() throws IOException {
    subscribe(SOURCE_OUTPUTS, (change, index) -> recorderNews.set(true));
  }

  /** Tells of each playback stream, by its index. The listener must not use this connection. */
  public void watchPlayers(ObjIntConsumer<Change> listener) throws IOException {
    subscribe(SINK_INPUTS, listener);
  }

  /** A connection has one subscription, so this replaces any earlier one. */
  private void subscribe(int mask, ObjIntConsumer<Change> listener) throws IOException {
    subscriber = listener;
    LibPulse.pa_context_set_subscribe_callback(context, onEvent, 0);
    forget(LibPulse.pa_context_subscribe(context, mask, 0, 0));
  }

  /** Whether a recording stream has come, changed or gone since this was last asked. */
  public boolean recordersChanged() {
    return recorderNews.getAndSet(false);
  }

  /**
   * Ends an {@link #iterate} from any thread. The lock only keeps {@link #close} from freeing the
   * loop meanwhile, and {@link #iterate} never takes it.
   */
  public synchronized void wake() {
    if (!closed && !woken.getAndSet(true)) {
      LibPulse.pa_mainloop_wakeup(loop);
    }
  }

  void iterateUntil(BooleanSupplier done) throws IOException {
    long deadline = System.nanoTime() + ANSWER_NANOS;
    while (!done.getAsBoolean()) {
      if (System.nanoTime() > deadline) {
        throw new SocketTimeoutException("the sound server does not answer");
      }
      iterate(500);
    }
  }

  /** Returns the operation, or throws the reason why it could not begin. */
  long begun(long operation) throws IOException {
    if (operation == 0) {
      throw lastError();
    }
    return operation;
  }

  /** Lets an operation go on without waiting for its answer. */
  void forget(long operation) throws IOException {
    LibPulse.pa_operation_unref(begun(operation));
  }

  IOException lastError() {
    return new IOException(LibPulse.pa_strerror(LibPulse.pa_context_errno(context)));
  }

  @Override
  public synchronized void close() {
    closed = true;
    LibPulse.pa_context_disconnect(context);
    LibPulse.pa_context_unref(context);
    LibPulse.pa_mainloop_free(loop);
  }
}
