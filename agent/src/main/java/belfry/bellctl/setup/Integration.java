package belfry.bellctl.setup;

import belfry.common.paths.UserPaths;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * One program that can be set up.
 *
 * @param processes what the doctor knows it by when it runs
 * @param needs what its settings still lack
 * @param hasNoHook whether it is a terminal whose BEL cannot reach us there, however it is set up
 * @param afterwards what the user must do once it has been set up
 */
public record Integration(
    String name,
    Set<String> processes,
    BooleanSupplier isPresent,
    Function<Desk, List<Need>> needs,
    Predicate<Desk> hasNoHook,
    String afterwards) {
  /** One that the doctor does not look for among the processes. */
  static Integration of(
      String name, BooleanSupplier isPresent, Function<Desk, List<Need>> needs, String afterwards) {
    return new Integration(name, Set.of(), isPresent, needs, desk -> false, afterwards);
  }

  static boolean isInstalled(String program) {
    return UserPaths.program(program).isPresent();
  }
}
