/** Native Wayland windows under sway, which describes and controls them through its IPC socket. */
@NullMarked
package belfry.agent.desktop.sway;

import org.jspecify.annotations.NullMarked;
