package belfry.soundd.output;

import belfry.common.Failure;
import belfry.common.Text;
import belfry.common.options.Findings;
import belfry.common.pulse.PulseConnection;
import belfry.common.pulse.PulseRecorder;
import belfry.common.pulse.PulseSink;
import belfry.common.pulse.PulseStream;
import belfry.soundd.mix.Clip;
import belfry.soundd.mix.Output;
import belfry.soundd.mix.OutputFault;
import belfry.v1.Finding;
import java.io.IOException;
import java.net.ConnectException;
import java.util.ArrayList;
import java.util.List;

/**
 * Plays on PulseAudio or PipeWire. Runs on the mix thread.
 *
 * <p>There is one stream. It is opened in advance and corked in silence, so the sink can sleep. A
 * bell uncorks it and then writes, which makes the server rewind and play at once.
 *
 * <p>PulseAudio runs a sink at the lowest latency that any of its streams asks for, corked or not.
 * So at rest ours asks for a long one, or it would keep the server waking 200 times a second.
 *
 * <p>The stream holds 95 ms, which outlasts a garbage collection. A bell that overlaps another does
 * not wait behind that: {@link BufferEstimate} works out what is still unheard, and the mixer
 * writes it again with the new voice in it. A mute does wait.
 *
 * <p>The stream has the {@code event} role only under {@code --system-sounds}, since volume mixers
 * hide streams with that role.
 */
final class PulseOutput implements Output {
  /**
   * The buffer is deep, to outlast a garbage collection or a busy machine. The server gives 5 ms of
   * it to the sink.
   */
  private static final int BUFFER_FRAMES = 100 * Clip.FRAMES_PER_MILLI;

  /**
   * The buffer that we ask for at rest. It gives the sink a latency of two seconds, which is the
   * most that any stream gets.
   */
  private static final int RESTING_FRAMES = 4200 * Clip.FRAMES_PER_MILLI;

  private static final int REFILL_FRAMES = 45 * Clip.FRAMES_PER_MILLI;
  private static final int MAX_LOST_FRAMES = 20 * Clip.FRAMES_PER_MILLI;

  private static final String DEFAULT_SINK = "@DEFAULT_SINK@";
  private static final String DUMMY_SINK = "auto_null";
  private static final String EVENT_ROLE = "event";

  private final String sink;
  private final boolean systemSounds;
  private final PulseConnection connection;
  private final PulseStream stream;
  private final int streamIndex;
  private final BufferEstimate buffered = new BufferEstimate();
  private int studiedSink = -1;
  private int lostFrames;
  private boolean mayRestLong;
  private boolean restingLong;

  /** The buffer that the server granted when we asked for {@link #BUFFER_FRAMES}. */
  private int bufferFrames;

  private boolean corked = true;
  private boolean starting;
  private long lastUnderflow;

  /** An empty {@code sink} follows the default. */
  PulseOutput(String sink, boolean systemSounds) throws IOException {
    this.sink = sink.equals(DEFAULT_SINK) ? "" : sink;
    this.systemSounds = systemSounds;
    try {
      connection = new PulseConnection(systemSounds ? EVENT_ROLE : "");
    } catch (ConnectException e) {
      throw new OutputFault(OutputFault.Kind.NO_SERVER, Failure.reason(e));
    }
    try {
      // PipeWire would accept a wrong name and play on the default sink, so we check it first.
      check(
          PulseSink.named(connection, sink.isEmpty() ? DEFAULT_SINK : sink)
              .map(PulseSink::name)
              .orElse(""));
      stream = new PulseStream(connection, this.sink, Clip.RATE, BUFFER_FRAMES, REFILL_FRAMES);
      connection.watchRecorders();
    } catch (IOException e) {
      connection.close();
      throw e;
    }
    streamIndex = stream.index();
    bufferFrames = stream.targetFrames();
    lastUnderflow = stream.underflowIndex();
  }

  /**
   * Throws unless {@code found} is a sink that we may play on. It is empty if the server has none.
   */
  private void check(String found) throws OutputFault {
    if (sink.isEmpty() && (found.isEmpty() || found.equals(DUMMY_SINK))) {
      throw new OutputFault(
          OutputFault.Kind.NO_DEVICE, "the sound server has no device, only its Dummy Output");
    }
    if (!sink.isEmpty() && !found.equals(sink) && !(sink.matches("\\d+") && !found.isEmpty())) {
      throw new OutputFault(OutputFault.Kind.NO_SUCH_DEVICE, "the sound server has no such sink");
    }
  }

  @Override
  public String name() {
    return sink.isEmpty() ? "pulse" : "pulse:" + sink;
  }

  @Override
  public int bufferFrames() {
    return bufferFrames;
  }

  @Override
  public long aheadNanos() {
    return buffered.nanos(System.nanoTime());
  }

  @Override
  public int rewritableFrames() {
    return buffered.safeFrames(System.nanoTime());
  }

  @Override
  public void rewrite(short[] stereo, int frames) throws IOException {
    stream.rewrite(stereo, frames);
  }

  /**
   * We ask about the sink, since PipeWire does not tell a stream. This round trip is made only if a
   * lead-in is set.
   */
  @Override
  public boolean isAsleep(long restedNanos) throws IOException {
    return PulseSink.at(connection, stream.sinkIndex()).asleep();
  }

  @Override
  public List<Finding> examine() throws IOException {
    try (PulseConnection own = new PulseConnection("")) {
      PulseSink.Input ours = PulseSink.input(own, streamIndex);
      PulseSink device = PulseSink.at(own, ours.sinkIndex());
      List<Finding> findings = new ArrayList<>();
      examine(
          device.level(),
          "the output " + device.name(),
          "sink",
          Text.shellWord(device.name()),
          findings);
      examine(
          ours.level(),
          systemSounds ? "the System Sounds stream" : "Belfry's stream",
          "sink-input",
          Integer.toString(streamIndex),
          findings);
      if (!systemSounds && PulseSink.isRoleMuted(own, EVENT_ROLE)) {
        findings.add(
            Findings.of(
                "the desktop's System Sounds are muted, and bells ignore that",
                Findings.addToDaemonConfig("system-sounds") + "    # or unmute them"));
      }
      return findings;
    }
  }

  private static void examine(
      PulseSink.Level level, String what, String kind, String id, List<Finding> findings) {
    if (level.muted()) {
      findings.add(Findings.of(what + " is muted", "pactl set-" + kind + "-mute " + id + " 0"));
    }
    if (level.silent()) {
      findings.add(
          Findings.of(what + " is at zero volume", "pactl set-" + kind + "-volume " + id + " 60%"));
    }
  }

  /**
   * After a long rest, a null sink first plays out the long period that it has already taken, and
   * asks for nothing meanwhile.
   */
  @Override
  public long graceNanos() {
    return mayRestLong && !stream.isCorkUnanswered() ? Clip.nanos(RESTING_FRAMES / 2) : 0;
  }

  @Override
  public int lostFrames() {
    return lostFrames;
  }

  @Override
  public void start() throws IOException {
    setRestingLong(false);
    starting = true;
    buffered.restart(System.nanoTime());
  }

  @Override
  public int room() throws IOException {
    if (starting) {
      return bufferFrames;
    }
    // Send nothing to a server that has not answered, or it would play the bell late when it woke.
    return stream.isCorkUnanswered() ? 0 : stream.writableFrames();
  }

  @Override
  public void write(short[] stereo, int frames) throws IOException {
    // Uncork first. Samples that reach a running stream make the sink rewind and play them at once.
    if (corked) {
      stream.cork(false);
      corked = false;
    }
    stream.write(stereo, frames, starting);
    starting = false;
    buffered.add(frames);
  }

  @Override
  public void rest() throws IOException {
    stream.cork(true);
    stream.flush();
    corked = true;
  }

  @Override
  public void await(int timeoutMillis) throws IOException {
    if (corked && (connection.recordersChanged() || stream.sinkIndex() != studiedSink)) {
      studySink();
    } else if (corked) {
      setRestingLong(mayRestLong);
      connection.iterate(timeoutMillis);
    } else {
      int before = stream.writableFrames();
      connection.iterate(timeoutMillis);
      int asked = stream.writableFrames();
      bufferFrames = stream.isCorkUnanswered() ? bufferFrames : stream.targetFrames();
      if (asked > before) {
        buffered.observe(bufferFrames() - asked, System.nanoTime());
      }
    }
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

  private void setRestingLong(boolean wanted) throws IOException {
    if (wanted != restingLong) {
      restingLong = wanted;
      stream.setBuffer(wanted ? RESTING_FRAMES : BUFFER_FRAMES, REFILL_FRAMES);
      if (!wanted) {
        stream.declineRoom(RESTING_FRAMES - BUFFER_FRAMES);
      }
    }
  }

  /**
   * Works out how much silence each run needs in front, and whether we may rest with a long
   * latency.
   *
   * <p>Remote desktops carry sound by recording the monitor of PulseAudio's null sink. When our
   * start makes that sink rewind, the monitor has already sent on one period, so the recording
   * loses that much of the bell. The period changes as recorders come and go, and must stay short
   * while there is one.
   */
  private void studySink() throws IOException {
    studiedSink = stream.sinkIndex();
    PulseSink described = PulseSink.at(connection, studiedSink);
    check(described.name());
    boolean recorded =
        described.driver().equals("module-null-sink.c")
            && PulseRecorder.all(connection).stream().anyMatch(PulseRecorder::fromMonitor);
    // PipeWire ignores the latency of a corked stream, so there a long one would gain nothing.
    mayRestLong = !recorded && !described.driver().equals("PipeWire");
    if (restingLong && recorded) {
      setRestingLong(false);
      described = PulseSink.at(connection, studiedSink);
    }
    // The last millisecond is only the fade-in, and padding it would cost a whole period's delay.
    long micros = recorded ? described.periodMicros() - 1000 : 0;
    lostFrames =
        (int) Math.max(0, Math.min(MAX_LOST_FRAMES, micros * Clip.FRAMES_PER_MILLI / 1000));
  }
}
