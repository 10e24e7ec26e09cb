/** The bellctl command. */
@NullMarked
package belfry.bellctl.commands;

import org.jspecify.annotations.NullMarked;
