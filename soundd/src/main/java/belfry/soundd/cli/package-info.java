/** The soundd command, which parses and prints. */
@NullMarked
package belfry.soundd.cli;

import org.jspecify.annotations.NullMarked;
