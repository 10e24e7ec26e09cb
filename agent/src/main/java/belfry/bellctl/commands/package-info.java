/** bellctl's commands, each a {@link belfry.bellctl.commands.Subcommand}, and their reports. */
@NullMarked
package belfry.bellctl.commands;

import org.jspecify.annotations.NullMarked;
