package belfry.agent.identify;

import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Reads ssh's command line. */
final class Ssh {
  private static final Pattern TAKES_NEXT_WORD =
      Pattern.compile("-[46AaCfGgKkMNnqsTtVvXxYy]*[BbcDEeFIiJLlmOoPpQRSWw]");

  private Ssh() {}

  /**
   * Such as {@code ssh tower}. A ControlMaster in the background replaces its command line with a
   * title, so its host is not known.
   */
  static String label(List<String> arguments) {
    if (!arguments.isEmpty() && arguments.get(0).startsWith("ssh:")) {
      return "ssh";
    }
    for (int i = 1; i < arguments.size(); i++) {
      String word = arguments.get(i);
      if (!word.startsWith("-")) {
        return ("ssh " + word.replaceFirst("^ssh://", "").replaceFirst("^.*@", "")).strip();
      }
      if (TAKES_NEXT_WORD.matcher(word).matches()) {
        i++;
      }
    }
    return "ssh";
  }

  /**
   * Whether the command line has the socket forward that {@code belfry-ring --ssh} adds for that
   * login.
   */
  static boolean forwardsFor(String login, List<String> arguments) {
    return arguments.stream().anyMatch(word -> word.startsWith("/tmp/belfry-" + login + ".ring:"));
  }

  /**
   * The value of {@link Report#windows} for a BEL behind that ssh. We cannot tell a far
   * multiplexer's windows apart, so the ssh stands for all of them.
   */
  static Set<String> farWindows(int ssh) {
    return Set.of("ssh " + ssh);
  }
}
