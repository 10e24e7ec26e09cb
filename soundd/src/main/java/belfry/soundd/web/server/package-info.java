/** Plain HTTP, for whatever the daemon serves that is not gRPC. */
@NullMarked
package belfry.soundd.web.server;

import org.jspecify.annotations.NullMarked;
