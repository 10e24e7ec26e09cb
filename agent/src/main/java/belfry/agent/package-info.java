/** An agent's life as a process: it builds the parts, opens the sockets, reloads and ends. */
@NullMarked
package belfry.agent;

import org.jspecify.annotations.NullMarked;
