package belfry.agent.bell;

import java.util.List;

/**
 * The address of a multiplexer's pane, by which we can find it again. An id that is not known is
 * empty.
 *
 * @param server the command that talks to its server
 * @param serverPid tells that server from a later one, which would use the same ids again
 */
public record Pane(
    List<String> server, int serverPid, String session, String window, String pane) {}
