/** xkbevd's configuration language, and the few words that Belfry adds to it. */
@NullMarked
package belfry.agent.decide.rules;

import org.jspecify.annotations.NullMarked;
