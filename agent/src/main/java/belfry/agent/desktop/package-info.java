/**
 * The windows and the keyboard of a seat, behind one interface. Each kind of desktop implements it
 * in a package below this one.
 */
@NullMarked
package belfry.agent.desktop;

import org.jspecify.annotations.NullMarked;
