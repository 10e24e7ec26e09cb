package belfry.bellctl.setup;

import belfry.common.Programs;
import java.lang.module.ModuleDescriptor.Version;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Asks an installed program for its version. */
final class Versions {
  private static final Pattern NUMBER = Pattern.compile("\\d+\\.\\d+");

  private Versions() {}

  /** A program that is missing, or does not tell its version, is taken to be new. */
  static boolean isAtLeast(String program, String version) {
    // A Qt program needs some display even for this, and Konsole would write its settings files.
    String printed =
        Programs.output(
            "env",
            "QT_QPA_PLATFORM=offscreen",
            "XDG_CONFIG_HOME=/dev/null",
            "XDG_CACHE_HOME=/dev/null",
            program,
            "--version");
    Matcher number = NUMBER.matcher(printed);
    return !number.find() || Version.parse(number.group()).compareTo(Version.parse(version)) >= 0;
  }
}
