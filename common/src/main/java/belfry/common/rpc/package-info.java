/** The serving side of gRPC, which an agent and a daemon both have. */
@NullMarked
package belfry.common.rpc;

import org.jspecify.annotations.NullMarked;
