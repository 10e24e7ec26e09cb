package belfry.common.pulse;

import com.sun.jna.Pointer;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * What the sound server says of a recording stream. The offsets are those of libpulse's stable ABI.
 *
 * @param fromMonitor it records what a sink plays, and no microphone
 * @param peaksOnly it asks only for the level
 * @param internal the server's own, such as an echo canceller's
 * @param program the name of its program, or empty if the server does not know it
 */
public record PulseRecorder(
    boolean fromMonitor,
    boolean peaksOnly,
    boolean internal,
    boolean corked,
    int rate,
    String applicationId,
    String program) {
  private static final int INVALID = -1;

  public static List<PulseRecorder> all(PulseConnection connection) throws IOException {
    List<Integer> microphones =
        PulseSink.ask(
            connection,
            callback -> LibPulse.pa_context_get_source_info_list(connection.context, callback, 0),
            info -> info.getInt(308) == INVALID ? info.getInt(8) : INVALID);
    return PulseSink.ask(
        connection,
        callback ->
            LibPulse.pa_context_get_source_output_info_list(connection.context, callback, 0),
        info ->
            new PulseRecorder(
                info.getInt(24) == INVALID || !microphones.contains(info.getInt(24)),
                PulseSink.text(info, 192).equals("peaks")
                    || property(info, "resample.peaks").equals("true")
                    || property(info, "stream.monitor").equals("true"),
                info.getInt(20) == INVALID || !property(info, "node.link-group").isEmpty(),
                info.getInt(216) != 0,
                info.getInt(32),
                property(info, "application.id"),
                programOf(info)));
  }

  private static String programOf(Pointer info) {
    return Stream.of("application.process.binary", "application.name", "node.name")
        .map(key -> property(info, key))
        .filter(name -> !name.isEmpty())
        .findFirst()
        .orElse("");
  }

  private static String property(Pointer info, String key) {
    return Objects.requireNonNullElse(LibPulse.pa_proplist_gets(info.getLong(208), key), "");
  }
}
