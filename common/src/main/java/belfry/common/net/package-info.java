/** gRPC's transport, set up once and the same way for both ends. */
@NullMarked
package belfry.common.net;

import org.jspecify.annotations.NullMarked;
