/**
 * The basics that the agent and the daemon share: time, owners and pools, failures, safe text, and
 * running other programs.
 */
@NullMarked
package belfry.common;

import org.jspecify.annotations.NullMarked;
