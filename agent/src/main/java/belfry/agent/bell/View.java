package belfry.agent.bell;

/**
 * A window through which a place can be reached.
 *
 * @param exact false if the place may as well be in another window of the same program
 */
public record View(int window, boolean exact, Sight sight) {}
