/**
 * The binding to X: libxcb carries requests that we lay out ourselves, so no extension library is
 * needed. It mirrors the protocol and holds no policy. Used from the event thread only.
 */
@NullMarked
package belfry.agent.xcb;

import org.jspecify.annotations.NullMarked;
