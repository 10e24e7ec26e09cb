package belfry.common.bell;

import belfry.common.Failure;
import belfry.v1.AssignRequest;
import belfry.v1.Assignment;
import belfry.v1.CheckSoundRequest;
import belfry.v1.SoundList;
import belfry.v1.UnassignRequest;
import belfry.v1.Unassignment;

/** A daemon's sounds, as their owner sees them. Each method may block. */
public interface SoundCatalog {
  SoundList list();

  /** Throws a {@link Failure}, and changes nothing, if the sound cannot be played. */
  Assignment assign(AssignRequest request);

  /** Throws a {@link Failure} if nothing is assigned to the name. */
  Unassignment unassign(UnassignRequest request);

  /** Throws a {@link Failure} if there is such a sound, and it cannot be played. */
  void check(CheckSoundRequest request);

  /** Gives an agent's own sounds its new name, unless that name has some already. */
  void renameAgent(String name, String newName);
}
