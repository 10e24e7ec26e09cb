/** The xbelld and xkbevd commands, which parse and print. */
@NullMarked
package belfry.agent.cli;

import org.jspecify.annotations.NullMarked;
