package belfry.common.bell;

import belfry.common.Failure;
import belfry.v1.AssignRequest;
import belfry.v1.Assignment;
import belfry.v1.SoundList;

/** A daemon's sounds, as their owner sees them. Each method may block. */
public interface SoundCatalog {
  SoundList list();

  /** Throws a {@link Failure}, and changes nothing, if the sound cannot be played. */
  Assignment assign(AssignRequest request);

  /** Gives an agent's own sounds its new name, unless that name has some already. */
  void renameAgent(String name, String newName);
}
