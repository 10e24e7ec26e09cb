package belfry.common.pulse;

import com.sun.jna.Pointer;
import java.io.IOException;
import java.util.Objects;
import java.util.Optional;

/**
 * What the sound server says of a playback stream that libcanberra may have started. For any other
 * stream the texts are usually empty.
 *
 * @param eventId the sound's name in its theme
 * @param fileName the file that was read for it
 */
public record PulseEventSound(String eventId, String fileName) {
  /** Where pa_sink_input_info has its pa_proplist. */
  private static final int PROPERTIES = 344;

  /** Empty if the stream has ended, or if PipeWire has not yet settled its format. */
  public static Optional<PulseEventSound> of(PulseConnection connection, int stream)
      throws IOException {
    return PulseSink.ask(
            connection,
            callback ->
                LibPulse.pa_context_get_sink_input_info(connection.context, stream, callback, 0),
            info ->
                new PulseEventSound(property(info, "event.id"), property(info, "media.filename")))
        .stream()
        .findFirst();
  }

  /** Has the server forget its cached sample of that name, if it has one. */
  public static void removeSample(PulseConnection connection, String name) throws IOException {
    connection.forget(LibPulse.pa_context_remove_sample(connection.context, name, 0, 0));
  }

  private static String property(Pointer info, String key) {
    return Objects.requireNonNullElse(LibPulse.pa_proplist_gets(info.getLong(PROPERTIES), key), "");
  }
}
