package belfry.common.pulse;

import com.sun.jna.Pointer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToLongFunction;

/** What the sound server says of a sink. The offsets are those of libpulse's stable ABI. */
public record PulseSink(
    String name, String driver, Level level, boolean asleep, long periodMicros) {
  private static final int SUSPENDED = 2;

  /** Where pa_sink_info and pa_sink_input_info both have their pa_cvolume. */
  private static final int VOLUME = 172;

  /** Whether a sink or a stream is muted, and whether its volume is zero. */
  public record Level(boolean muted, boolean silent) {}

  /** A stream, as the server sees it. */
  public record Input(int sinkIndex, Level level) {}

  public static PulseSink at(PulseConnection connection, int index) throws IOException {
    return first(
        connection,
        ask(
            connection,
            callback ->
                LibPulse.pa_context_get_sink_info_by_index(connection.context, index, callback, 0),
            PulseSink::read));
  }

  public static Optional<PulseSink> named(PulseConnection connection, String name)
      throws IOException {
    return ask(
            connection,
            callback ->
                LibPulse.pa_context_get_sink_info_by_name(connection.context, name, callback, 0),
            PulseSink::read)
        .stream()
        .findFirst();
  }

  /** Whether the server remembers that the streams of a media role are to be muted. */
  public static boolean isRoleMuted(PulseConnection connection, String role) throws IOException {
    return ask(
            connection,
            callback -> LibPulse.pa_ext_stream_restore_read(connection.context, callback, 0),
            info ->
                text(info, 0).equals("sink-input-by-media-role:" + role) && info.getInt(280) != 0)
        .contains(true);
  }

  private static PulseSink read(Pointer info) {
    return new PulseSink(
        text(info, 0),
        text(info, 328),
        level(info, 304),
        info.getInt(364) == SUSPENDED,
        info.getLong(352));
  }

  public static Input input(PulseConnection connection, int index) throws IOException {
    return first(
        connection,
        ask(
            connection,
            callback ->
                LibPulse.pa_context_get_sink_input_info(connection.context, index, callback, 0),
            info -> new Input(info.getInt(24), level(info, 336))));
  }

  static String text(Pointer info, int offset) {
    Pointer text = info.getPointer(offset);
    return text == null ? "" : text.getString(0);
  }

  private static Level level(Pointer info, int muteOffset) {
    int channels = info.getByte(VOLUME);
    return new Level(
        info.getInt(muteOffset) != 0,
        channels > 0 && Arrays.equals(info.getIntArray(VOLUME + 4, channels), new int[channels]));
  }

  static <T> List<T> ask(
      PulseConnection connection,
      ToLongFunction<LibPulse.InfoCallback> question,
      Function<Pointer, T> reader)
      throws IOException {
    List<T> answers = new ArrayList<>();
    LibPulse.InfoCallback callback =
        (context, info, last, userData) -> {
          if (info != null) {
            answers.add(reader.apply(info));
          }
        };
    long operation = connection.begun(question.applyAsLong(callback));
    try {
      connection.iterateUntil(
          () -> LibPulse.pa_operation_get_state(operation) != LibPulse.OPERATION_RUNNING);
    } finally {
      LibPulse.pa_operation_cancel(operation);
      LibPulse.pa_operation_unref(operation);
      java.lang.ref.Reference.reachabilityFence(callback);
    }
    return answers;
  }

  private static <T> T first(PulseConnection connection, List<T> answers) throws IOException {
    if (answers.isEmpty()) {
      throw connection.lastError();
    }
    return answers.get(0);
  }
}
