/** Finds the agent or daemon that a command is meant for, and calls it. */
@NullMarked
package belfry.bellctl.client;

import org.jspecify.annotations.NullMarked;
