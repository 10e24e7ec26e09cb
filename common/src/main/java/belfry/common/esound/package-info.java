/** The parts of EsounD's protocol that both the agent and the daemon need. */
@NullMarked
package belfry.common.esound;

import org.jspecify.annotations.NullMarked;
