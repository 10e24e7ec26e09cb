package belfry.agent.decide.rules;

import belfry.agent.bell.Event;
import java.util.List;
import java.util.function.BiPredicate;

/**
 * What to do about the events that pass a test.
 *
 * @param place its file and line
 * @param hasOwnLine whether that line holds the whole rule and nothing else
 * @param isDefault whether its parentheses were empty, so that it applies only if no other rule
 *     matches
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
