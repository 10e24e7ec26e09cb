/** Carries out what was decided. It runs on the event thread, and waits for nothing. */
@NullMarked
package belfry.agent.act;

import org.jspecify.annotations.NullMarked;
