package belfry.agent.decide.rules;

import belfry.common.Text;

/**
 * Matches patterns with {@code *} and {@code ?}. Unlike a regular expression, it cannot be made
 * slow by a crafted window title.
 */
final class Glob {
  private Glob() {}

  /** The match ignores case. */
  static boolean matches(String pattern, String text) {
    return matchesComposed(Text.composed(pattern), Text.composed(text));
  }

  private static boolean matchesComposed(String pattern, String text) {
    int star = -1;
    int starText = 0;
    int at = 0;
    for (int i = 0; i < text.length(); ) {
      if (pattern.startsWith("*", at)) {
        star = ++at;
        starText = i;
      } else if (pattern.startsWith("?", at) || pattern.regionMatches(true, at, text, i, 1)) {
        at++;
        i++;
      } else if (star >= 0) {
        at = star;
        i = ++starText;
      } else {
        return false;
      }
    }
    return pattern.substring(at).replace("*", "").isEmpty();
  }
}
