/** The bellctl command. */
@NullMarked
package belfry.agent.ctl;

import org.jspecify.annotations.NullMarked;
