package belfry.agent.bell;

import belfry.common.Text;
import belfry.common.bell.BellWords;
import belfry.common.bell.Kind;
import belfry.common.posix.Posix;
import belfry.v1.BellEvent;
import belfry.v1.Origin;
import java.util.OptionalInt;

/**
 * The bell that a message describes. The sender may be on another machine, so nothing in it may
 * name a file.
 */
public final class SentBell {
  private SentBell() {}

  public static Bell of(BellEvent sent, Origin origin, long rungNanos) {
    Tone tone =
        new Tone(
            percent(sent),
            sent.getPitchHertz() == 0 ? 400 : sent.getPitchHertz(),
            sent.getDurationMillis() == 0 ? 100 : sent.getDurationMillis(),
            0,
            0,
            false);
    Work work =
        new Work(
            Text.cut(sent.getCommand()),
            Kind.of(sent.getKind()),
            Text.cut(sent.getDir()),
            Text.cut(Text.lastPart(sent.getProject())),
            sent.hasSeconds() ? OptionalInt.of(sent.getSeconds()) : OptionalInt.empty(),
            sent.hasExitStatus() ? OptionalInt.of(sent.getExitStatus()) : OptionalInt.empty());
    return new Bell(
        Stamp.at(rungNanos),
        origin,
        Text.cut(sent.getName()),
        tone,
        0,
        program(sent),
        work,
        Place.UNKNOWN,
        Text.cut(Text.lastPart(sent.getSound())));
  }

  private static Program program(BellEvent sent) {
    String host = BellWords.host(sent);
    return new Program(
        Text.cut(sent.getClientClass()),
        Text.cut(sent.getInstance()),
        host.equals(Posix.hostName()) ? "" : Text.cut(host),
        Text.cut(sent.getTitle()),
        sent.getPid(),
        0,
        0);
  }

  /**
   * The bell's volume. A caller's gain is normally ignored, since the agent applies its own
   * -volume. It counts if the caller gave no volume, or asked for silence.
   */
  private static int percent(BellEvent sent) {
    if (sent.hasGain() && (sent.getVolume() == 0 || sent.getGain() == 0)) {
      return Math.max(0, Math.min(100, Math.round(100 * sent.getGain())));
    }
    return sent.getVolume() == 0
        ? Tone.PLAIN_PERCENT
        : (int) Math.min(100, Integer.toUnsignedLong(sent.getVolume()));
  }
}
