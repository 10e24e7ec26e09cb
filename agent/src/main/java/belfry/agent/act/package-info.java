/**
 * Carries out a plan: sends its sounds, shows its cues and runs its commands. It runs on the event
 * loop, and waits for nothing.
 */
@NullMarked
package belfry.agent.act;

import org.jspecify.annotations.NullMarked;
