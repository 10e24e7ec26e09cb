/**
 * The network thread, and gRPC's listeners and channels on it. Apart from the web page's server,
 * only this package uses the Netty that gRPC carries.
 */
@NullMarked
package belfry.common.rpc.transport;

import org.jspecify.annotations.NullMarked;
