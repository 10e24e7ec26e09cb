package belfry.e2e;

import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.Tag;

/**
 * Marks a case, or a class of them, that runs with no other beside it. All the rest run side by
 * side, and first. A case needs this if it:
 *
 * <ul>
 *   <li>listens to a sound server, since a busy neighbour could cut a gap into the sound;
 *   <li>needs the agent to ask tmux or a compositor, which may take only a quarter of a second;
 *   <li>needs anything else to happen within so short a time;
 *   <li>floods, and so would starve a neighbour;
 *   <li>depends on what the whole machine shares, such as /dev/tty, a name in /tmp or a display's
 *       number.
 * </ul>
 */
@Tag(Alone.TAG)
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
@interface Alone {
  /** deploy/pom.xml selects the cases by this. */
  String TAG = "alone";
}
