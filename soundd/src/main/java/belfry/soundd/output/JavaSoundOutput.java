package belfry.soundd.output;

import belfry.soundd.mix.Clip;
import java.io.IOException;
import java.nio.ByteBuffer;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioSystem;
import javax.sound.sampled.LineUnavailableException;
import javax.sound.sampled.SourceDataLine;

/** Java's default line, held only while something sounds. Runs on the mix thread. */
final class JavaSoundOutput extends PolledOutput {
  private static final AudioFormat FORMAT = new AudioFormat(Clip.RATE, 16, 2, true, true);
  private static final int BUFFER_BYTES = 80 * Clip.FRAMES_PER_MILLI * FRAME_BYTES;

  private final SourceDataLine line;
  private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER_BYTES);

  JavaSoundOutput() throws IOException {
    try {
      line = AudioSystem.getSourceDataLine(FORMAT);
    } catch (LineUnavailableException | IllegalArgumentException e) {
      throw new IOException("Java finds no sound device");
    }
    start();
    rest();
  }

  @Override
  public String name() {
    return "java";
  }

  @Override
  public int bufferFrames() {
    return line.getBufferSize() / FRAME_BYTES;
  }

  @Override
  public void start() throws IOException {
    if (!line.isOpen()) {
      try {
        line.open(FORMAT, BUFFER_BYTES);
      } catch (LineUnavailableException e) {
        throw new IOException(e.getMessage());
      }
      line.start();
    }
  }

  @Override
  public int room() {
    int available = line.available();
    if (available == line.getBufferSize()) {
      noteDry();
    }
    return Math.min(available, BUFFER_BYTES) / FRAME_BYTES;
  }

  @Override
  public void write(short[] stereo, int frames) throws IOException {
    if (line.write(encode(stereo, frames, bytes).array(), 0, frames * FRAME_BYTES)
        < frames * FRAME_BYTES) {
      throw new IOException("the device went away");
    }
  }

  @Override
  public void rest() {
    line.close();
  }

  @Override
  public void close() {
    line.close();
  }
}
