package belfry.agent.decide.rules;

import belfry.agent.desktop.Feature;

/**
 * Something that a rule asks about the desktop.
 *
 * @param word such as {@code away=}
 * @param millis the time that it asks about, or 0
 */
public record Question(String word, Feature needs, long millis) {}
