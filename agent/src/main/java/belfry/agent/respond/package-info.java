/** What the agent does about a notice. It runs on the capture thread, and waits for nothing. */
@NullMarked
package belfry.agent.respond;

import org.jspecify.annotations.NullMarked;
