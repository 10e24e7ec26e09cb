/** The bellctl command: its subcommands, setup and the doctor. */
@NullMarked
package belfry.bellctl;

import org.jspecify.annotations.NullMarked;
