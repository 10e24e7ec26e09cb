/**
 * The bellctl command. {@link belfry.bellctl.Bellctl} has the table of commands, and runs the one
 * that a line names.
 */
@NullMarked
package belfry.bellctl;

import org.jspecify.annotations.NullMarked;
