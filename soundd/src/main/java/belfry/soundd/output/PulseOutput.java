package belfry.soundd.output;

import belfry.common.Findings;
import belfry.common.Text;
import belfry.soundd.binding.PulseConnection;
import belfry.soundd.binding.PulseLevel;
import belfry.soundd.binding.PulseStream;
import belfry.soundd.mix.Clip;
import belfry.soundd.mix.Output;
import belfry.v1.Finding;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * PulseAudio or PipeWire, through one stream that is opened ahead and corked: a bell then costs one
 * write and an uncork, and the sink can still suspend. Runs on the mix thread.
 */
final class PulseOutput implements Output {
  private static final int LATENCY_FRAMES = 20 * Clip.FRAMES_PER_MILLI;

  private final String sink;
  private final PulseConnection connection;
  private final PulseStream stream;
  private final int streamIndex;
  private boolean corked = true;
  private boolean starting;
  private long lastUnderflow;

  /** An empty {@code sink} follows the default. */
  PulseOutput(String sink) throws IOException {
    this.sink = sink;
    connection = new PulseConnection();
    try {
      stream = new PulseStream(connection, sink, Clip.RATE, LATENCY_FRAMES);
    } catch (IOException e) {
      connection.close();
      throw e;
    }
    streamIndex = stream.index();
    lastUnderflow = stream.underflowIndex();
  }

  @Override
  public String name() {
    return sink.isEmpty() ? "pulse" : "pulse:" + sink;
  }

  @Override
  public int bufferFrames() {
    return stream.targetFrames();
  }

  /**
   * Asked of the sink, since PipeWire does not tell a stream. Only a lead-in pays this round trip.
   */
  @Override
  public boolean isAsleep(long restedNanos) throws IOException {
    return PulseLevel.ofSink(connection, stream.sinkIndex()).asleep();
  }

  @Override
  public List<Finding> examine() throws IOException {
    try (PulseConnection own = new PulseConnection()) {
      PulseLevel ours = PulseLevel.ofStream(own, streamIndex);
      PulseLevel device = PulseLevel.ofSink(own, ours.sinkIndex());
      List<Finding> findings = new ArrayList<>();
      examine(
          device, "the output " + device.name(), "sink", Text.shellWord(device.name()), findings);
      examine(ours, "Belfry's stream", "sink-input", Integer.toString(streamIndex), findings);
      return findings;
    }
  }

  private static void examine(
      PulseLevel level, String what, String kind, String id, List<Finding> findings) {
    if (level.muted()) {
      findings.add(Findings.of(what + " is muted", "pactl set-" + kind + "-mute " + id + " 0"));
    }
    if (level.silent()) {
      findings.add(
          Findings.of(what + " is at zero volume", "pactl set-" + kind + "-volume " + id + " 60%"));
    }
  }

  @Override
  public void start() {
    starting = true;
  }

  @Override
  public int room() throws IOException {
    return starting ? Math.max(bufferFrames(), stream.writableFrames()) : stream.writableFrames();
  }

  @Override
  public void write(short[] stereo, int frames) throws IOException {
    // Uncorked first: samples that reach a running stream make the sink rewind and play them at
    // once.
    if (corked) {
      stream.cork(false);
      corked = false;
    }
    stream.write(stereo, frames, starting);
    starting = false;
  }

  @Override
  public void rest() throws IOException {
    stream.cork(true);
    stream.flush();
    corked = true;
  }

  @Override
  public void rehearse(short[] silence, int frames) throws IOException {
    stream.writableFrames();
    stream.write(silence, frames, true);
    rest();
  }

  @Override
  public void await(int timeoutMillis) throws IOException {
    connection.iterate(timeoutMillis);
    stream.checkAlive();
  }

  @Override
  public void wake() {
    connection.wake();
  }

  @Override
  public boolean ranDry() {
    long before = lastUnderflow;
    lastUnderflow = stream.underflowIndex();
    return before != lastUnderflow;
  }

  @Override
  public void close() {
    stream.close();
    connection.close();
  }
}
