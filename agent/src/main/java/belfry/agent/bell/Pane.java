package belfry.agent.bell;

import java.util.List;

/**
 * The address of a multiplexer's pane, by which we can find it again. An id that is not known is
 * empty.
 *
 * @param server the command that talks to its server
 * @param serverPid tells that server from a later one, which would use the same ids again
 * @param leader the pane's first process, if the server did not answer and so gave no ids; else 0
 */
public record Pane(
    List<String> server, int serverPid, String session, String window, String pane, int leader) {
  public Pane(List<String> server, int serverPid, String session, String window, String pane) {
    this(server, serverPid, session, window, pane, 0);
  }

  public boolean isUnanswered() {
    return leader != 0;
  }

  /** The same for each pane of its window, in whichever session. */
  public Pane wholeWindow() {
    return new Pane(server, serverPid, "", window, "");
  }

  /** Whether this may be the other, as far as the ids of this one go. */
  boolean mayBe(Pane other) {
    return serverPid == other.serverPid
        && (window.isEmpty() ? session.equals(other.session) : window.equals(other.window));
  }
}
