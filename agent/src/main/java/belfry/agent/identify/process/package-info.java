/** The facts that /proc gives about this machine's processes. */
@NullMarked
package belfry.agent.identify.process;

import org.jspecify.annotations.NullMarked;
