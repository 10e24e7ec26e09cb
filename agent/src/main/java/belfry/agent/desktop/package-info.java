/** The windows and the keyboard of a seat, as the parts that know nothing of X see them. */
@NullMarked
package belfry.agent.desktop;

import org.jspecify.annotations.NullMarked;
