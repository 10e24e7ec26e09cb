/**
 * The web page, which is a speaker and a view of the room. Each open page has one WebSocket.
 * Nothing here is loaded unless {@code --web} is given.
 */
@NullMarked
package belfry.soundd.web;

import org.jspecify.annotations.NullMarked;
