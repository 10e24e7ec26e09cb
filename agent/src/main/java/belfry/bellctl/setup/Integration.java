package belfry.bellctl.setup;

import belfry.common.paths.UserPaths;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * One program that can be set up: a row of {@link Integrations}.
 *
 * @param processes the names of its processes, by which the doctor sees that it is running
 * @param isPresent whether setup offers it when the user names no program
 * @param needs what its settings still lack
 * @param hasNoHook whether it is a terminal whose BEL no setting can send to us on that desk
 * @param afterwards what the user must do once it has been set up; empty if nothing
 */
public record Integration(
    String name,
    Set<String> processes,
    BooleanSupplier isPresent,
    Function<Desk, List<Need>> needs,
    Predicate<Desk> hasNoHook,
    String afterwards) {
  /** A program that the doctor does not look for among the processes. */
  static Integration of(
      String name, BooleanSupplier isPresent, Setting setting, String afterwards) {
    return new Integration(name, Set.of(), isPresent, setting::needs, desk -> false, afterwards);
  }

  static boolean isInstalled(String program) {
    return UserPaths.program(program).isPresent();
  }
}
