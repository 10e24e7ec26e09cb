/** What the build itself runs. None of it is shipped. */
@NullMarked
package belfry.deploy;

import org.jspecify.annotations.NullMarked;
