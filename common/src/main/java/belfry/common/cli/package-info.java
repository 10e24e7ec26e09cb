/**
 * What every command shares: its options, wherever they were written, and how it starts and ends.
 */
@NullMarked
package belfry.common.cli;

import org.jspecify.annotations.NullMarked;
