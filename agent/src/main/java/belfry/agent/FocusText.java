package belfry.agent;

import belfry.common.Failure;
import belfry.common.Text;
import belfry.v1.FocusReply;
import belfry.v1.FocusWords;
import java.util.function.Supplier;

/** What {@code bellctl focus} prints, whether Java or the script focus.sh makes the call. */
public final class FocusText {
  private FocusText() {}

  public static String of(FocusReply went) {
    boolean hasBoth = !went.getWho().isEmpty() && !went.getNote().isEmpty();
    return went.getWho() + (hasBoth ? ": " : "") + went.getNote();
  }

  /** The script prints the words as they are, so they are made safe for a terminal here. */
  static FocusWords forScript(Supplier<FocusReply> focus) {
    String line;
    try {
      FocusReply went = focus.get();
      line = (went.getArrived() ? "arrived " : "stopped ") + of(went);
    } catch (Failure failure) {
      line = "failed " + failure.getMessage();
    }
    return FocusWords.newBuilder().setLine("\n" + Text.printable(line) + "\n").build();
  }
}
