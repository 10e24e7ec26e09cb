package belfry.agent.bell;

/**
 * A window through which a place can be reached.
 *
 * @param exact false if the window is a guess, and the place may be in another of the same program
 */
public record View(int window, boolean exact, Sight sight) {}
