package belfry.soundd.esd;

import belfry.soundd.mix.Clip;
import belfry.soundd.sounds.decode.Converter;
import java.io.IOException;
import java.io.InputStream;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** A client's samples: unsigned 8-bit or signed 16-bit, mono or stereo. {@code word} is as sent. */
record PcmFormat(int word, int rate, ByteOrder order) {
  private static final int PIECE_BYTES = 4096;

  static PcmFormat checked(int word, int rate, ByteOrder order) throws ProtocolException {
    int channels = word >> 4 & 0xf;
    if ((word & 0xf) > 1 || channels < 1 || channels > 2) {
      throw new ProtocolException(
          "format 0x" + Integer.toHexString(word) + " is not 8 or 16 bits, mono or stereo");
    }
    if (rate < Converter.MIN_RATE || rate > Converter.MAX_RATE) {
      throw new ProtocolException(
          "rate " + rate + " is not between " + Converter.MIN_RATE + " and " + Converter.MAX_RATE);
    }
    return new PcmFormat(word, rate, order);
  }

  int channels() {
    return word >> 4 & 0xf;
  }

  /** How many bytes a clip needs for that many of the client's bytes. */
  long clipBytes(int bytes) {
    return 2L * bytes / sampleBytes() * Clip.RATE / rate;
  }

  /**
   * Converts samples as they come, until {@code limit} bytes or the end; returns the bytes read.
   */
  long convert(InputStream in, long limit, Converter.Sink sink) throws IOException {
    ByteBuffer piece = ByteBuffer.allocate(PIECE_BYTES).order(order);
    float[] samples = new float[PIECE_BYTES];
    long total = 0;
    try (Converter converter = new Converter(rate, channels(), sink)) {
      while (total < limit) {
        int wanted = (int) Math.min(piece.remaining(), limit - total);
        int count = in.read(piece.array(), piece.position(), wanted);
        if (count <= 0) {
          break;
        }
        total += count;
        piece.position(piece.position() + count).flip();
        int frames = piece.remaining() / (sampleBytes() * channels());
        for (int i = 0; i < frames * channels(); i++) {
          samples[i] =
              sampleBytes() == 2
                  ? piece.getShort() / 32768f
                  : (Byte.toUnsignedInt(piece.get()) - 128) / 128f;
        }
        piece.compact();
        converter.convert(samples, frames);
      }
      converter.finish();
    }
    return total;
  }

  private int sampleBytes() {
    return (word & 0xf) + 1;
  }
}
