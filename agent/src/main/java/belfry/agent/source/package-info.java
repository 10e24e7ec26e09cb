/** Where bells come from, and the one thread that takes them. Each source has a package below. */
@NullMarked
package belfry.agent.source;

import org.jspecify.annotations.NullMarked;
