/**
 * {@code bellctl doctor}, which follows a bell's way and names each broken link and its remedy.
 * Records such as {@code Machine} and {@code DisplayFacts} gather the facts, so that the judging
 * can be tested without a desktop.
 */
@NullMarked
package belfry.bellctl.doctor;

import org.jspecify.annotations.NullMarked;
