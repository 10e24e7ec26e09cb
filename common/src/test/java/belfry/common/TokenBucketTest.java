package belfry.common;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TokenBucketTest {
  private final TokenBucket bucket = new TokenBucket(3, 100, 0);

  @Test
  void beginsWithAWholeBurst() {
    assertThat(takeAllAt(0)).isEqualTo(3);
  }

  @Test
  void gainsOneTokenInEachInterval() {
    takeAllAt(0);
    assertThat(takeAllAt(99)).isZero();
    assertThat(takeAllAt(200)).isEqualTo(2);
  }

  @Test
  void longPauseSavesNoMoreThanABurst() {
    assertThat(takeAllAt(60_000)).isEqualTo(3);
  }

  @Test
  void overdrawingEmptiesItAtTheLastToken() {
    bucket.overdraw(2, 0, 0);
    assertThat(bucket.isEmpty()).isFalse();
    bucket.overdraw(1, 0, 0);
    assertThat(bucket.isEmpty()).isTrue();
  }

  @Test
  void debtIsPaidOffWithinItsLimit() {
    bucket.overdraw(1000, 500, 0);
    assertThat(takeAllAt(599)).isZero();
    assertThat(takeAllAt(600)).isOne();
  }

  private long takeAllAt(long millis) {
    return IntStream.range(0, 10).filter(i -> bucket.take(MILLISECONDS.toNanos(millis))).count();
  }
}
