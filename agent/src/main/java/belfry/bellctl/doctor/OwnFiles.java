package belfry.bellctl.doctor;

import belfry.agent.config.CommandProfile;
import belfry.agent.config.Configuration;
import belfry.common.Failure;
import belfry.common.bell.EmbeddedDaemon;
import belfry.common.options.Findings;
import belfry.common.options.Settings;
import belfry.common.paths.UserPaths;
import belfry.v1.Finding;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Reads Belfry's own files as the next agent will. One that runs has kept its old settings, so a
 * typo would not show until the next login, which would then have no bells.
 */
final class OwnFiles {
  private static final Pattern PLACE = Pattern.compile("(/.*?):(\\d+):");

  private OwnFiles() {}

  /** {@code known} are the findings of the running agent, which may have refused a reload. */
  static void examine(List<Finding> known, Diagnosis diagnosis) {
    Stream.<Runnable>of(
            () -> Configuration.withoutResources(new Settings()),
            OwnFiles::readRules,
            () ->
                ServiceLoader.load(EmbeddedDaemon.Provider.class)
                    .forEach(EmbeddedDaemon.Provider::checkSettings))
        .flatMap(reading -> faultOf(reading).stream())
        .filter(fault -> known.stream().noneMatch(finding -> finding.getProblem().contains(fault)))
        .forEach(
            fault ->
                diagnosis.fail(
                    "settings", Findings.of("Belfry cannot start with " + fault, cure(fault))));
  }

  private static void readRules() {
    var unused = CommandProfile.ofXbelld().rules().get();
  }

  private static Optional<String> faultOf(Runnable reading) {
    try {
      reading.run();
      return Optional.empty();
    } catch (Failure damaged) {
      return Optional.of(String.valueOf(damaged.getMessage()));
    }
  }

  private static String cure(String fault) {
    Matcher place = PLACE.matcher(fault);
    return place.lookingAt()
        ? Findings.edit(Path.of(place.group(1))) + "    # and mend line " + place.group(2)
        : Findings.edit(UserPaths.config()) + "    # and mend that file";
  }
}
