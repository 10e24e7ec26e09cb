/**
 * The web page, which is a speaker and a view of the room, and the metrics for Prometheus. Each
 * open page has one WebSocket. Nothing here is loaded unless {@code --web} or {@code --metrics} is
 * given.
 */
@NullMarked
package belfry.soundd.web;

import org.jspecify.annotations.NullMarked;
