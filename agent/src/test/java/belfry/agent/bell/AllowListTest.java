package belfry.agent.bell;

import static org.assertj.core.api.Assertions.assertThat;

import belfry.v1.BellEvent;
import belfry.v1.BellOutcome;
import belfry.v1.Fate;
import java.util.List;
import org.junit.jupiter.api.Test;

class AllowListTest {
  @Test
  void whatTheUserIsWorkingOnStaysUnlessTitlesAreAskedFor() {
    assertThat(withheld(false))
        .containsExactlyInAnyOrder("title", "dir", "project", "place", "window", "sample");
    assertThat(withheld(true)).containsExactlyInAnyOrder("window", "sample");
  }

  @Test
  void soundLeavesWithoutItsPath() {
    BellEvent bell = BellEvent.newBuilder().setSound("/home/me/ding.wav").build();
    assertThat(AllowList.bell(bell, true).getSound()).isEqualTo("ding.wav");
  }

  @Test
  void callerLearnsNothingOfTheRules() {
    BellOutcome played = BellOutcome.newBuilder().setFate(Fate.FATE_PLAYED).setSound("a").build();
    BellOutcome own = played.toBuilder().setDecidedBy("rules.cf:1").addActions("flashed").build();
    assertThat(AllowList.outcome(own, 7)).isEqualTo(played.toBuilder().setSequence(7).build());
  }

  /** Of a bell that has every field of the protocol set. */
  private static List<String> withheld(boolean titles) {
    BellEvent.Builder own = BellEvent.newBuilder();
    for (var field : BellEvent.getDescriptor().getFields()) {
      own.setField(
          field,
          switch (field.getJavaType()) {
            case STRING -> "text";
            case LONG -> 1L;
            case INT -> 1;
            case FLOAT -> 1f;
            case ENUM -> field.getEnumType().findValueByNumber(1);
            default -> true;
          });
    }
    BellEvent leaving = AllowList.bell(own.build(), titles);
    return BellEvent.getDescriptor().getFields().stream()
        .filter(field -> !leaving.getField(field).equals(own.getField(field)))
        .map(field -> field.getName())
        .toList();
  }
}
