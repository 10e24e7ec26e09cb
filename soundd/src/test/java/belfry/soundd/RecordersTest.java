package belfry.soundd;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.v1.Finding;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

class RecordersTest {
  private final AtomicBoolean inCall = new AtomicBoolean();
  private final Recorders recorders = new Recorders(inCall::set);

  @Test
  void ignoringTheOnlyRecorderEndsTheCall() {
    recorders.setRecording(List.of("obs"));
    assertThat(inCall).isTrue();
    recorders.setIgnored(List.of("OBS"));
    assertThat(inCall).isFalse();
  }

  @Test
  void callBesideAnIgnoredRecorderIsNamed() {
    recorders.setIgnored(List.of("obs"));
    recorders.setRecording(List.of("obs", "zoom"));
    assertThat(inCall).isTrue();
    assertThat(recorders.findings())
        .map(Finding::getProblem)
        .containsExactly("bells are dropped, since zoom records from a microphone");
  }
}
