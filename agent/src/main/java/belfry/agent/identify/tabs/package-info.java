/** One class for each terminal emulator that can say which of its tabs is in front. */
@NullMarked
package belfry.agent.identify.tabs;

import org.jspecify.annotations.NullMarked;
