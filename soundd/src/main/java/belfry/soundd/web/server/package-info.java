/**
 * HTTP, WebSockets and TLS, for the page and the metrics. This is the only package of the daemon
 * that uses Netty, and no Netty type leaves it.
 */
@NullMarked
package belfry.soundd.web.server;

import org.jspecify.annotations.NullMarked;
