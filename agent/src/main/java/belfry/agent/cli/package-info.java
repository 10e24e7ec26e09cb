/** The xbelld command: its flags and resources, and the wiring of the agent. */
@NullMarked
package belfry.agent.cli;

import org.jspecify.annotations.NullMarked;
