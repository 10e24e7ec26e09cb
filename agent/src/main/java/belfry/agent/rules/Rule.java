package belfry.agent.rules;

import belfry.agent.bell.Event;
import java.util.List;
import java.util.function.BiPredicate;

/**
 * What to do about the events that pass a test.
 *
 * @param place its file and line
 * @param isDefault whether its parentheses were empty, so that it waits for the others to fail
 */
public record Rule(
    String place,
    BiPredicate<Event, Situation> test,
    boolean isDefault,
    List<Action> actions,
    List<Question> questions) {
  /** One that asks nothing about the desktop. */
  Rule(String place, BiPredicate<Event, Situation> test, boolean isDefault, List<Action> actions) {
    this(place, test, isDefault, actions, List.of());
  }
}
