/**
 * All that Belfry knows of tmux: how to find its servers, ask them about their panes, select a
 * pane, and set the bell hook.
 */
@NullMarked
package belfry.agent.identify.tmux;

import org.jspecify.annotations.NullMarked;
