package belfry.agent.rules;

import belfry.agent.capture.Notice;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * What to do about the notices that pass a test.
 *
 * @param isDefault whether its parentheses were empty, so that it waits for the others to fail
 * @param focus if present, whether the bell's window must have the focus or must not
 */
public record Rule(
    Predicate<Notice> test, Optional<Boolean> focus, boolean isDefault, List<Action> actions) {}
