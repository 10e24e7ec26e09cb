/**
 * What a Wayland session tells: sway's windows, and the time since the last input. It gives no
 * bells, which come through the terminals' hooks.
 */
@NullMarked
package belfry.agent.desktop.wayland;

import org.jspecify.annotations.NullMarked;
