/** What /proc says of this machine's processes. */
@NullMarked
package belfry.agent.terminal;

import org.jspecify.annotations.NullMarked;
