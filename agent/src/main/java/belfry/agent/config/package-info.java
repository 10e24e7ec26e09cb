/**
 * The agent's options, the flags, resources and files that they come from, and the checks that they
 * can work.
 */
@NullMarked
package belfry.agent.config;

import org.jspecify.annotations.NullMarked;
