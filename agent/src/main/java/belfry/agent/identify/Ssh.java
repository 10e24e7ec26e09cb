package belfry.agent.identify;

import java.util.List;
import java.util.regex.Pattern;

/** Reads ssh's command line. */
final class Ssh {
  private static final Pattern TAKES_NEXT_WORD =
      Pattern.compile("-[46AaCfGgKkMNnqsTtVvXxYy]*[BbcDEeFIiJLlmOoPpQRSWw]");

  private Ssh() {}

  /** Such as {@code ssh tower}. */
  static String label(List<String> arguments) {
    for (int i = 1; i < arguments.size(); i++) {
      String word = arguments.get(i);
      if (!word.startsWith("-")) {
        return ("ssh " + word.replaceFirst("^ssh://", "").replaceFirst("^.*@", "")).strip();
      }
      i += TAKES_NEXT_WORD.matcher(word).matches() ? 1 : 0;
    }
    return "ssh";
  }
}
