package belfry.agent.bell;

import belfry.v1.Origin;

/** Something that rules can act on. */
public sealed interface Event permits Bell, AccessXKey, KeyMessage {
  Stamp stamp();

  Origin origin();
}
