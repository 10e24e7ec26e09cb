/**
 * What other programs need in their settings to ring through Belfry, and the adding and removing of
 * it. {@link belfry.bellctl.setup.Integrations} is the one table, which the doctor reads too.
 */
@NullMarked
package belfry.bellctl.setup;

import org.jspecify.annotations.NullMarked;
