/**
 * The desktop of a Wayland session. This package follows the compositor, learns the time since the
 * last input from it, and passes questions about windows to that compositor's own package or to
 * Xwayland. Wayland gives us no bells; those come through the terminals' hooks.
 */
@NullMarked
package belfry.agent.desktop.wayland;

import org.jspecify.annotations.NullMarked;
