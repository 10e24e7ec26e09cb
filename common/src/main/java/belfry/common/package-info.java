/** What both the agent and the daemon need, and nothing that only one of them does. */
@NullMarked
package belfry.common;

import org.jspecify.annotations.NullMarked;
