package belfry.soundd.esd;

import static java.nio.charset.StandardCharsets.UTF_8;

import belfry.common.esound.Esound;
import belfry.soundd.mix.Track;
import belfry.soundd.mix.Voice;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;

/** Whatever a client sends, its session ends with an {@link IOException} and nothing worse. */
public final class EsdFuzzer {
  static final byte[] COOKIE = "sixteen bytes ok".getBytes(UTF_8);

  private EsdFuzzer() {}

  /** The input's length picks the byte order; the greeting is supplied, to get past it. */
  public static void fuzzerTestOneInput(byte[] input) {
    ByteOrder order = input.length % 2 == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    List<Track> played = new ArrayList<>();
    converse(
        ByteBuffer.allocate(20 + input.length)
            .order(order)
            .put(COOKIE)
            .putInt(Esound.BYTE_ORDER_MARK)
            .put(input)
            .array(),
        new ByteArrayOutputStream(),
        played);
    played.forEach(track -> track.read(new short[200], 100));
  }

  /** Returns what ended the session. */
  static IOException converse(byte[] sent, OutputStream answers, List<Track> played) {
    EsdSounds sounds =
        new EsdSounds(
            new EsdSounds.Mix() {
              @Override
              public Voice play(String name, Track track, float left, float right) {
                played.add(track);
                return new Voice(track, left, right, Voice.NEVER, (fate, mixed) -> {});
              }

              @Override
              public float masterGain() {
                return 1;
              }
            });
    LongConsumer drain = nanos -> played.forEach(track -> track.read(new short[9600], 4800));
    EsdSession session =
        new EsdSession(new EsdWire(new ByteArrayInputStream(sent), answers), sounds, COOKIE, drain);
    try {
      session.authenticate();
      session.serve();
      throw new AssertionError("a session cannot outlast its input");
    } catch (IOException e) {
      return e;
    }
  }
}
