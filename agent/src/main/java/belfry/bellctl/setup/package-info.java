/**
 * What other programs need in their settings to ring through Belfry, and how that is added and
 * removed.
 *
 * <p>{@link belfry.bellctl.setup.Integrations} is the table of programs, which the doctor reads
 * too. Each row reads its program's files and returns the {@link belfry.bellctl.setup.Need}s that
 * are not yet met. {@link belfry.bellctl.setup.Setup} shows them as one plan, makes the changes and
 * keeps a receipt of each, from which {@link belfry.bellctl.setup.Undo} takes them back.
 */
@NullMarked
package belfry.bellctl.setup;

import org.jspecify.annotations.NullMarked;
