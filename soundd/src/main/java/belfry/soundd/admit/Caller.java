package belfry.soundd.admit;

import belfry.v1.BellEvent;

/** One source of bells: an agent's stream, or the agent that hosts this daemon. */
public final class Caller {
  /** How far the daemon believes a caller. */
  public enum Trust {
    /** In this process, and so the owner's own. */
    EMBEDDED,
    /** Known by its key. */
    PAIRED,
    /** Known only by what it says. */
    UNPAIRED
  }

  /** Begins the name of a caller that has no key. */
  public static final String UNPAIRED = "unpaired:";

  final Trust trust;
  final FloodControl flood;
  final AgentState agent;
  private final String display;

  /** Callers that share one {@code flood} control are limited as one agent. */
  public Caller(Trust trust, AgentState agent, String display, FloodControl flood) {
    this.trust = trust;
    this.agent = agent;
    this.display = display;
    this.flood = flood;
  }

  /** A caller in this process, which shares its state and its limits with no other. */
  public static Caller inProcess(Trust trust, String name, long now) {
    return new Caller(trust, new AgentState(name), "", new FloodControl(now));
  }

  /**
   * Its name in the history. A paired name never holds a colon, so an unpaired caller cannot pass
   * for a paired one.
   */
  public String name() {
    return switch (trust) {
      case PAIRED -> agent.name();
      case EMBEDDED -> "embedded:" + agent.name();
      case UNPAIRED -> UNPAIRED + agent.name();
    };
  }

  public String display() {
    return display;
  }

  /**
   * Fills in the bell's host and display. A paired agent's host is always the name that it was
   * paired under.
   */
  public BellEvent stamp(BellEvent bell) {
    boolean keepHost = trust != Trust.PAIRED && !bell.getAgentHost().isEmpty();
    return bell.toBuilder()
        .setAgentHost(keepHost ? bell.getAgentHost() : agent.name())
        .setDisplay(bell.getDisplay().isEmpty() ? display : bell.getDisplay())
        .build();
  }

  Caller withOwnFloodControl(long now) {
    return new Caller(trust, agent, display, new FloodControl(now));
  }
}
