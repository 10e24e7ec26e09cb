/** The logging backend: one safe line on standard error for each message. */
@NullMarked
package belfry.common.log;

import org.jspecify.annotations.NullMarked;
