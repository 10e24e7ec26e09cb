/**
 * Names the command that a process or a tty is running, and its project. A name is always that of a
 * program or script that really ran, and never one of its arguments.
 */
@NullMarked
package belfry.agent.identify.name;

import org.jspecify.annotations.NullMarked;
