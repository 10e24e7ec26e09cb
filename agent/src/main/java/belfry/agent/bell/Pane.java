package belfry.agent.bell;

import java.util.List;

/**
 * The way back to a pane of a multiplexer. An id is empty where it is not known.
 *
 * @param server the command that talks to its server
 * @param serverPid tells that server from a later one, which would use the same ids again
 */
public record Pane(
    List<String> server, int serverPid, String session, String window, String pane) {}
