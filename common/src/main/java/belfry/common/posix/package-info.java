/** The binding to the C library: what a daemon needs of the system and Java does not offer. */
@NullMarked
package belfry.common.posix;

import org.jspecify.annotations.NullMarked;
