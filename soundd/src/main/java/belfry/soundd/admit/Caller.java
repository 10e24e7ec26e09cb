package belfry.soundd.admit;

import belfry.common.bell.AgentName;
import belfry.v1.BellEvent;

/** One source of bells: an agent's stream, or the agent that hosts this daemon. */
public final class Caller {
  /** Begins the name of a caller that has no key. */
  public static final String UNPAIRED = "unpaired:";

  final AgentName.Source trust;
  final FloodControl flood;
  final AgentState agent;
  private final String display;

  /** Callers that share one {@code flood} control are limited as one agent. */
  public Caller(AgentName.Source trust, AgentState agent, String display, FloodControl flood) {
    this.trust = trust;
    this.agent = agent;
    this.display = display;
    this.flood = flood;
  }

  /** A caller in this process, which shares its state and its limits with no other. */
  public static Caller inProcess(AgentName.Source trust, String name, long now) {
    return new Caller(trust, new AgentState(name), "", new FloodControl(now));
  }

  /** Its name in the history. */
  public String name() {
    return new AgentName(trust, agent.name()).toString();
  }

  public String display() {
    return display;
  }

  /**
   * Fills in the bell's host and display. A paired agent's host is always the name that it was
   * paired under.
   */
  public BellEvent stamp(BellEvent bell) {
    boolean keepHost = trust != AgentName.Source.PAIRED && !bell.getAgentHost().isEmpty();
    return bell.toBuilder()
        .setAgentHost(keepHost ? bell.getAgentHost() : agent.name())
        .setDisplay(bell.getDisplay().isEmpty() ? display : bell.getDisplay())
        .build();
  }

  Caller withOwnFloodControl(long now) {
    return new Caller(trust, agent, display, new FloodControl(now));
  }
}
