/**
 * What commands, setup and the doctor share: finding and calling an agent or a daemon, and printing
 * a report.
 */
@NullMarked
package belfry.bellctl.client;

import org.jspecify.annotations.NullMarked;
