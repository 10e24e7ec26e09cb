/**
 * What every command shares: its options, wherever they were written, and how it starts and ends.
 */
@NullMarked
package belfry.common.options;

import org.jspecify.annotations.NullMarked;
