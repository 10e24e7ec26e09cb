package belfry.common.options;

import java.util.Arrays;
import java.util.stream.Stream;

/** Orders the versions that agents and daemons report. */
public final class Version {
  private Version() {}

  /** False unless both are numbers with dots, since a version may be a stranger's text. */
  public static boolean isOlder(String version, String than) {
    String form = "\\d{1,6}(\\.\\d{1,6}){0,3}";
    return version.matches(form)
        && than.matches(form)
        && Arrays.compare(numbers(version), numbers(than)) < 0;
  }

  private static int[] numbers(String version) {
    return Arrays.copyOf(
        Stream.of(version.split("\\.", -1)).mapToInt(Integer::parseInt).toArray(), 4);
  }
}
