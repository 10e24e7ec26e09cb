/** The serving side of gRPC, which an agent and a daemon both have. */
@NullMarked
package belfry.common.service;

import org.jspecify.annotations.NullMarked;
