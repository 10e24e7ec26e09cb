/** The daemon's gRPC face: its listeners and its two services. */
@NullMarked
package belfry.soundd.service;

import org.jspecify.annotations.NullMarked;
