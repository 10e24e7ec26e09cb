/** The agent's options, and the flags, resources and files that they come from. */
@NullMarked
package belfry.agent.config;

import org.jspecify.annotations.NullMarked;
