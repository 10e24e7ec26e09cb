/**
 * All that Belfry knows of zellij: which clients a session has, which pane they are in, and how to
 * go to another.
 */
@NullMarked
package belfry.agent.identify.zellij;

import org.jspecify.annotations.NullMarked;
