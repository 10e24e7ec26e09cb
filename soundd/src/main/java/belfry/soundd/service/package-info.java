/** The daemon's two gRPC services: Ring, for agents, and Control, for its owner. */
@NullMarked
package belfry.soundd.service;

import org.jspecify.annotations.NullMarked;
