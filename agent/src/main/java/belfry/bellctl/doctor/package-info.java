/** Follows a bell's way, and names each broken link and its remedy. */
@NullMarked
package belfry.bellctl.doctor;

import org.jspecify.annotations.NullMarked;
