package belfry.agent.decide.rules;

import belfry.agent.bell.Event;
import java.util.List;
import java.util.function.BiPredicate;

/**
 * What to do about the events that pass a test.
 *
 * @param place its file and line
 * @param hasOwnLine whether that line holds all of it, and nothing else
 * @param isDefault whether its parentheses were empty, so that it waits for the others to fail
 */
public record Rule(
    String place,
    boolean hasOwnLine,
    BiPredicate<Event, Situation> test,
    boolean isDefault,
    List<Action> actions,
    List<Question> questions) {
  Rule withoutActions() {
    return new Rule(place, hasOwnLine, test, isDefault, List.of(), List.of());
  }
}
