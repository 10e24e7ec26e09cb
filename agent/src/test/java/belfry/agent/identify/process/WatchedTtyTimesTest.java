package belfry.agent.identify.process;

import static belfry.agent.identify.process.WatchedTtyTimes.REST_MILLIS;
import static belfry.agent.identify.process.WatchedTtyTimes.RUN_MILLIS;
import static org.assertj.core.api.Assertions.assertThat;

import belfry.agent.FakeTime;
import belfry.agent.bell.Tty;
import belfry.agent.bell.Typed;
import belfry.common.posix.Pty;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** With a real pseudo-terminal, which is made after the watch has begun. */
class WatchedTtyTimesTest {
  private final FakeTime time = new FakeTime();
  private final WatchedTtyTimes times = new WatchedTtyTimes(time, time);
  private Pty pty;
  private Tty tty;

  @BeforeEach
  void openAQuietTty() throws IOException {
    pty = new Pty();
    tty = new Tty(((Long) Files.getAttribute(pty.tty(), "unix:rdev")).intValue());
    times.step();
    time.pass(REST_MILLIS);
    time.pass(60_000);
  }

  @AfterEach
  void close() {
    pty.close();
  }

  @Test
  void ttyMayHaveRungOnlyAroundAWrite() throws IOException {
    assertThat(times.mayHaveOutput(tty, time.epochMillis())).isFalse();
    write();
    assertThat(times.mayHaveOutput(tty, time.epochMillis())).isTrue();
    time.pass(REST_MILLIS);
    assertThat(times.mayHaveOutput(tty, time.epochMillis() + 1)).isFalse();
  }

  @Test
  void writeDuringARestIsNotMissed() throws IOException {
    write();
    time.pass(REST_MILLIS - 1);
    long written = time.epochMillis();
    write();
    time.pass(1);
    assertThat(times.mayHaveOutput(tty, written)).isTrue();
  }

  @Test
  void onlyALongRunOfOutputMakesATtyBusy() throws IOException {
    write();
    assertThat(times.wasBusyBefore(tty, time.epochMillis())).isFalse();
    for (int passed = 0; passed <= RUN_MILLIS; passed += REST_MILLIS) {
      time.pass(REST_MILLIS);
      write();
    }
    assertThat(times.wasBusyBefore(tty, time.epochMillis())).isTrue();
  }

  @Test
  void keyOfASecondAgoDoesNotCount() throws IOException {
    pty.type("\n");
    try (InputStream in = new FileInputStream(tty.path())) {
      assertThat(in.read()).isEqualTo('\n');
    }
    assertThat(times.typedTo(tty, time.epochMillis())).isEqualTo(Typed.JUST_NOW);
    time.pass(1000);
    assertThat(times.typedTo(tty, time.epochMillis())).isEqualTo(Typed.NO);
  }

  private void write() throws IOException {
    Files.writeString(pty.tty(), "x");
    times.step();
  }
}
