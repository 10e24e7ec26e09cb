/** gRPC's transport, set up once and the same way for both ends. */
@NullMarked
package belfry.common.rpc.transport;

import org.jspecify.annotations.NullMarked;
