package belfry.agent.bell;

import java.util.List;

/**
 * A window of tmux. {@code server} is the command that talks to its server, and {@code target}
 * names the window there.
 */
public record TmuxWindow(List<String> server, String target, boolean hidden) {}
