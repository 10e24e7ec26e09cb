/**
 * Where a seat's bells sound: the speakers that the settings ask for, and a remote desktop's
 * viewer.
 */
@NullMarked
package belfry.agent.speaker;

import org.jspecify.annotations.NullMarked;
