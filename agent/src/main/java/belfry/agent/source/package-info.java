/**
 * Where bells come from, and the event loop that takes them. A source reports what it saw to a
 * {@code Receiver}, and concludes nothing.
 *
 * <p>Each source has a package below this one, and is built in {@code Agent}. One that reads a
 * descriptor implements {@code Source}, and is added to the loop. One that learns of a bell on
 * another thread hands it over with {@code EventLoop.execute}.
 */
@NullMarked
package belfry.agent.source;

import org.jspecify.annotations.NullMarked;
