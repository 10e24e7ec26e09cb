package belfry.rig;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.speaker.link.CrowdAgent;
import belfry.common.bell.Speaker;
import belfry.common.paths.Address;
import belfry.common.rpc.transport.Transport;
import belfry.v1.BellEvent;
import belfry.v1.Fate;
import belfry.v1.Origin;
import java.net.SocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;

/** Agents that each have a connection, and ring four times a second. */
public final class Crowd implements AutoCloseable {
  private static final long BELLS_PER_AGENT_SECOND = 4;
  private static final long MAX_BEHIND_NANOS = MILLISECONDS.toNanos(50);

  /** As an xterm's, and mixed like any other, but too faint for the monitor to hear. */
  private static final BellEvent FAINT =
      BellEvent.newBuilder()
          .setClientClass(Stand.CLASS)
          .setInstance("xterm")
          .setCommand("make")
          .setName("TerminalBell")
          .setOrigin(Origin.ORIGIN_XKB)
          .setDisplay(":0")
          .setPid(4242)
          .setVolume(50)
          .setPitchHertz(400)
          .setDurationMillis(100)
          .setGain(0.00005f)
          .build();

  private final SocketAddress daemon;
  private final List<CrowdAgent> agents = new ArrayList<>();
  private final AtomicLongArray fates = new AtomicLongArray(Fate.values().length);
  private final AtomicLong rung = new AtomicLong();
  private Future<?> ringing;
  private long nextNanos = Long.MIN_VALUE;

  public Crowd(String address) {
    daemon = Rig.unchecked(() -> Transport.resolve(Address.parse(address))).get(0);
  }

  public void growTo(int size) {
    while (agents.size() < size) {
      CrowdAgent agent = new CrowdAgent(daemon, "host" + agents.size());
      agents.add(agent);
      Rig.unchecked(() -> agent.welcome.get(30, SECONDS));
    }
  }

  /** They take turns, evenly spaced. */
  public void startRinging() {
    long gapNanos = SECONDS.toNanos(1) / (BELLS_PER_AGENT_SECOND * agents.size());
    ringing =
        Transport.loop()
            .scheduleWithFixedDelay(
                () -> {
                  long now = System.nanoTime();
                  // Separate machines would not all stall and then catch up, as this one process
                  // could.
                  for (nextNanos = Math.max(nextNanos, now - MAX_BEHIND_NANOS);
                      nextNanos < now;
                      nextNanos += gapNanos) {
                    ring(rung.incrementAndGet());
                  }
                },
                0,
                1,
                MILLISECONDS);
  }

  /** Returns once every bell has its outcome. */
  public void stopRinging() {
    ringing.cancel(false);
    // A turn that has begun may still ring.
    CompletableFuture.runAsync(() -> {}, Transport.NETWORK).join();
    assertThat(agents.stream().map(agent -> agent.end.getNow("")).distinct())
        .as("why streams of the crowd ended; \"no answer\" means that this machine is overloaded")
        .containsOnly("");
    Await.until(
        "the crowd's outcomes",
        () -> IntStream.range(0, fates.length()).mapToLong(fates::get).sum() == rung.get());
  }

  public long rung() {
    return rung.get();
  }

  /** As the agents know it. */
  public long count(Fate fate) {
    return fates.get(fate.getNumber());
  }

  @Override
  public void close() {
    if (ringing != null) {
      ringing.cancel(false);
    }
    agents.forEach(CrowdAgent::close);
  }

  private void ring(long sequence) {
    long now = System.nanoTime();
    agents
        .get((int) (sequence % agents.size()))
        .ring(
            FAINT.toBuilder()
                .setSequence(sequence)
                .setTimeNanos(now)
                .setAttributedNanos(now)
                .setDeadlineNanos(now + Speaker.FRESH_NANOS)
                .build(),
            outcome -> fates.incrementAndGet(outcome.getFateValue()));
  }
}
