package belfry.agent;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.common.Failure;
import belfry.v1.FocusReply;
import org.junit.jupiter.api.Test;

class FocusTextTest {
  @Test
  void nameCanNeitherForgeAnOutcomeNorReachTheTerminal() {
    FocusReply went = FocusReply.newBuilder().setWho("a\narrived \033c").setNote("gone").build();
    assertThat(FocusText.forScript(() -> went).getLine())
        .isEqualTo("\nstopped a\\x0aarrived \\x1bc: gone\n");
  }

  @Test
  void failureIsPutInWords() {
    assertThat(FocusText.forScript(FocusTextTest::fail).getLine()).isEqualTo("\nfailed nobody\n");
  }

  private static FocusReply fail() {
    throw new Failure("nobody");
  }
}
