package belfry.agent.bell;

/** Something that rules can act on. */
public sealed interface Event permits Bell, AccessXKey, KeyMessage {
  Stamp stamp();
}
