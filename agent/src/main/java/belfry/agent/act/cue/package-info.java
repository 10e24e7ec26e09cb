/**
 * The cues that go over D-Bus and need no X: desktop notifications, and the desktop's
 * do-not-disturb switch.
 */
@NullMarked
package belfry.agent.act.cue;

import org.jspecify.annotations.NullMarked;
