package belfry.rig;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/** Records a sink's monitor in pieces of a millisecond, and cuts it into sounds at each pause. */
public final class Monitor implements AutoCloseable {
  /** Longer than any gap within a sound, or dropout on a busy machine. */
  private static final int PAUSE_FRAMES = 150 * Heard.RATE / 1000;

  private final Process recorder;
  private final BlockingQueue<Heard> sounds = new LinkedBlockingQueue<>();
  private final BlockingQueue<Long> onsets = new LinkedBlockingQueue<>();
  private final int pauseFrames;
  private float[] left = new float[Heard.RATE];
  private float[] right = new float[Heard.RATE];
  private int length;
  private int quiet;
  private volatile boolean flowing;

  public static Monitor of(Rig rig) {
    return of(rig, SoundServer.SINK);
  }

  public static Monitor of(Rig rig, String sink) {
    return rig.own(new Monitor(rig, List.of(), sink, 10, PAUSE_FRAMES)).hurried(rig, sink);
  }

  /** For other programs' streams, of which the monitor loses the first piece. */
  public static Monitor lossless(Rig rig) {
    return rig.own(new Monitor(rig, List.of(), SoundServer.SINK, 1, PAUSE_FRAMES))
        .hurried(rig, SoundServer.SINK);
  }

  /** For timing: the finest pieces, and short pauses. */
  public static Monitor fine(Rig rig) {
    Monitor monitor = rig.own(new Monitor(rig, List.of(), SoundServer.SINK, 1, PAUSE_FRAMES / 10));
    Await.until("samples from the monitor", () -> monitor.flowing);
    return monitor;
  }

  /** For the PipeWire of the machine that those words run a command on. */
  static Monitor on(Rig rig, List<String> machine) {
    Monitor monitor = rig.own(new Monitor(rig, machine, SoundServer.SINK, 10, PAUSE_FRAMES));
    Await.until("samples from the monitor", () -> monitor.flowing);
    return monitor;
  }

  private Monitor(Rig rig, List<String> machine, String sink, int pieceMillis, int pauseFrames) {
    this.pauseFrames = pauseFrames;
    List<String> command = new ArrayList<>(machine);
    Collections.addAll(
        command,
        "parec",
        "-d",
        sink + ".monitor",
        "--format=s16le",
        "--rate=48000",
        "--channels=2",
        "--latency-msec=" + pieceMillis);
    recorder =
        Rig.unchecked(
            () -> rig.builder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start());
    Thread reader = new Thread(this::read, "monitor");
    reader.setDaemon(true);
    reader.start();
  }

  /**
   * Returns once samples come. PulseAudio's idle null sink has rendered two seconds ahead, and
   * would send nothing for that long. Suspending and resuming it starts it afresh.
   */
  private Monitor hurried(Rig rig, String sink) {
    boolean rendersAhead = !rig.run("pactl", "info").contains("PipeWire");
    Await.until(
        "samples from the monitor",
        () -> {
          if (rendersAhead && !flowing) {
            rig.run("pactl", "suspend-sink", sink, "1");
            rig.run("pactl", "suspend-sink", sink, "0");
          }
          return flowing;
        });
    return this;
  }

  /** The next whole sound. */
  public Heard next() {
    assertThat(Integer.getInteger("rig.casesAtOnce", 1))
        .withFailMessage("a case that listens to a sound server must be marked @Alone")
        .isOne();
    Heard heard = Rig.unchecked(() -> sounds.poll(30, SECONDS));
    assertThat(heard).as("a sound on the monitor").isNotNull();
    return heard;
  }

  /** When the first sample of the next sound arrived, if it does within that time. */
  public OptionalLong nextOnset(int millis) {
    Long onset = Rig.unchecked(() -> onsets.poll(millis, MILLISECONDS));
    return onset == null ? OptionalLong.empty() : OptionalLong.of(onset);
  }

  /** Forgets all that has been heard. */
  public void clear() {
    sounds.clear();
    onsets.clear();
  }

  @Override
  public void close() {
    recorder.destroyForcibly();
  }

  private void read() {
    ByteBuffer bytes = ByteBuffer.allocate(65_536).order(ByteOrder.LITTLE_ENDIAN);
    try (InputStream in = recorder.getInputStream()) {
      for (int count;
          (count = in.read(bytes.array(), bytes.position(), bytes.remaining())) > 0;
          bytes.compact()) {
        long now = System.nanoTime();
        flowing = true;
        bytes.position(bytes.position() + count).flip();
        while (bytes.remaining() >= 4) {
          add(bytes.getShort() / 32768f, bytes.getShort() / 32768f, now);
        }
      }
    } catch (IOException e) {
      flowing = false;
    }
  }

  private void add(float leftValue, float rightValue, long now) {
    boolean audible = Math.abs(leftValue) > Heard.AUDIBLE || Math.abs(rightValue) > Heard.AUDIBLE;
    if (length == 0 && !audible) {
      return;
    }
    if (length == 0) {
      onsets.add(now);
    }
    if (length == left.length) {
      left = Arrays.copyOf(left, 2 * length);
      right = Arrays.copyOf(right, 2 * length);
    }
    left[length] = leftValue;
    right[length++] = rightValue;
    quiet = audible ? 0 : quiet + 1;
    if (quiet == pauseFrames) {
      sounds.add(
          new Heard(Arrays.copyOf(left, length - quiet), Arrays.copyOf(right, length - quiet)));
      length = 0;
    }
  }
}
