/**
 * The binding to X. It mirrors the protocol and decides nothing about bells. {@code
 * belfry.agent.source.x11} uses it to hear them, and {@code belfry.agent.desktop.x11} to examine
 * and mark windows. One thread at a time may use a connection.
 */
@NullMarked
package belfry.agent.xcb;

import org.jspecify.annotations.NullMarked;
