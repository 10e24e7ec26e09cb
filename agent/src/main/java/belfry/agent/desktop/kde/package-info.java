/** The script that the agent loads into KWin. */
@NullMarked
package belfry.agent.desktop.kde;

import org.jspecify.annotations.NullMarked;
