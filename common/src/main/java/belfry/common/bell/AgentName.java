package belfry.common.bell;

/**
 * Who sent a bell. The history stores it, and the Control service sends it, as one word such as
 * {@code pc2} or {@code unpaired:tower}. A paired name never holds a colon, so the two cannot be
 * confused.
 *
 * @param host the paired name, or else the name of the agent's host
 */
public record AgentName(Source source, String host) {
  /** How the writer of the history knew the agent. The prefixes are part of the stored format. */
  public enum Source {
    /** The agent showed a key that the daemon has paired with. */
    PAIRED(""),
    /** The agent showed no key, so its host is only a claim. */
    UNPAIRED("unpaired:"),
    /** The agent runs the daemon in its own process. */
    EMBEDDED("embedded:"),
    /** The agent has no daemon of its own, and wrote the entry itself. */
    SEAT("seat:");

    private final String prefix;

    Source(String prefix) {
      this.prefix = prefix;
    }
  }

  public static AgentName parse(String text) {
    for (Source source : Source.values()) {
      if (source != Source.PAIRED && text.startsWith(source.prefix)) {
        return new AgentName(source, text.substring(source.prefix.length()));
      }
    }
    return new AgentName(Source.PAIRED, text);
  }

  /** Whether the agent is the process that recorded the bell. */
  public boolean keptItsOwnHistory() {
    return source == Source.EMBEDDED || source == Source.SEAT;
  }

  /** The word that {@link #parse} reads. */
  @Override
  public String toString() {
    return source.prefix + host;
  }
}
