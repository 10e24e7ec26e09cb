/**
 * What GNOME and KDE have in common. Each runs a script of ours, which reports the native windows
 * over D-Bus after every change. So no question about a window waits for the compositor.
 */
@NullMarked
package belfry.agent.desktop.report;

import org.jspecify.annotations.NullMarked;
