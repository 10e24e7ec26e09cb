package belfry.soundd.binding;

import com.sun.jna.Pointer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToLongFunction;

/** What the sound server says of a sink, or of a stream and the sink that it plays to. */
public record PulseLevel(
    String name, int sinkIndex, boolean muted, boolean silent, boolean asleep) {
  private static final int RUNNING = 0;
  private static final int SUSPENDED = 2;

  /** Where pa_sink_info and pa_sink_input_info both have their pa_cvolume. */
  private static final int VOLUME = 172;

  public static PulseLevel ofSink(PulseConnection connection, int index) throws IOException {
    return ask(
        connection,
        callback ->
            LibPulse.pa_context_get_sink_info_by_index(connection.context, index, callback, 0),
        info ->
            new PulseLevel(
                info.getPointer(0).getString(0),
                index,
                info.getInt(304) != 0,
                isSilent(info),
                info.getInt(364) == SUSPENDED));
  }

  public static PulseLevel ofStream(PulseConnection connection, int index) throws IOException {
    return ask(
        connection,
        callback -> LibPulse.pa_context_get_sink_input_info(connection.context, index, callback, 0),
        info -> new PulseLevel("", info.getInt(24), info.getInt(336) != 0, isSilent(info), false));
  }

  private static boolean isSilent(Pointer info) {
    return Arrays.stream(info.getIntArray(VOLUME + 4, info.getByte(VOLUME)))
        .allMatch(volume -> volume == 0);
  }

  private static PulseLevel ask(
      PulseConnection connection,
      ToLongFunction<LibPulse.InfoCallback> question,
      Function<Pointer, PulseLevel> reader)
      throws IOException {
    List<PulseLevel> answers = new ArrayList<>();
    LibPulse.InfoCallback callback =
        (context, info, last, userData) -> {
          if (info != null) {
            answers.add(reader.apply(info));
          }
        };
    long operation = question.applyAsLong(callback);
    if (operation == 0) {
      throw connection.lastError();
    }
    try {
      connection.iterateUntil(() -> LibPulse.pa_operation_get_state(operation) != RUNNING);
    } finally {
      LibPulse.pa_operation_cancel(operation);
      LibPulse.pa_operation_unref(operation);
      java.lang.ref.Reference.reachabilityFence(callback);
    }
    if (answers.isEmpty()) {
      throw connection.lastError();
    }
    return answers.get(0);
  }
}
