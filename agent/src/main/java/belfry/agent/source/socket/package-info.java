/** Takes bells from scripts, hooks and far machines, by the agent's own Ring socket. */
@NullMarked
package belfry.agent.source.socket;

import org.jspecify.annotations.NullMarked;
