package belfry.agent.config;

import belfry.agent.decide.Policy;
import belfry.agent.decide.rules.Rules;
import belfry.common.Text;
import belfry.common.paths.UserPaths;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.slf4j.LoggerFactory;

/** What differs between xbelld and xkbevd once their command lines are read. */
public record CommandProfile(
    Supplier<Rules> rules,
    int defaultVolume,
    Policy.XkbevdOptions xkbevd,
    Optional<String> greeting) {
  public static CommandProfile ofXbelld() {
    return new CommandProfile(
        () ->
            firstOf(
                List.of(
                    UserPaths.config().resolve("rules.cf"),
                    UserPaths.systemConfig().resolve("rules.cf"))),
        33,
        Policy.XkbevdOptions.OFF,
        Optional.empty());
  }

  /** The rules in the first of these files that exists. */
  public static Rules firstOf(List<Path> files) {
    for (Path file : files) {
      if (Files.exists(file)) {
        return parse(Text.read(file), file.toString());
      }
    }
    return Rules.NONE;
  }

  public static Rules parse(String text, String fileName) {
    return Rules.parse(
        text,
        fileName,
        warning -> LoggerFactory.getLogger(CommandProfile.class).warn("{}", warning));
  }
}
