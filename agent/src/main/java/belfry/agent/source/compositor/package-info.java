/**
 * The bell that GNOME, KWin or Konsole plays for a program. Setup gives them a silent sound for it,
 * and the agent sees that sound's stream at the sound server.
 */
@NullMarked
package belfry.agent.source.compositor;

import org.jspecify.annotations.NullMarked;
