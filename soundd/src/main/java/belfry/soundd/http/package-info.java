/** Plain HTTP, for whatever the daemon serves that is not gRPC. */
@NullMarked
package belfry.soundd.http;

import org.jspecify.annotations.NullMarked;
