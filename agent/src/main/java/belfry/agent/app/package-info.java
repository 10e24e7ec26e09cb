/**
 * Builds the agent's parts once, and owns their lifetimes. A display comes and goes; the rest
 * stays.
 */
@NullMarked
package belfry.agent.app;

import org.jspecify.annotations.NullMarked;
