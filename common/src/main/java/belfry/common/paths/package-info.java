/** Where a user's files and sockets are, and how to learn that they changed. */
@NullMarked
package belfry.common.paths;

import org.jspecify.annotations.NullMarked;
