package belfry.bellctl.setup;

import java.util.List;

/** Something that setup can put into a program's settings. */
public interface Addition {
  /** The addition as it is shown to the user, who may have to add it by hand. */
  List<String> lines();

  /** The same for a user who only wants to know what it does. */
  default List<String> summary() {
    return lines();
  }

  /** What the user must do once it has been made; empty if nothing. */
  default String afterwards() {
    return "";
  }

  /** Checks that it can be made, and changes nothing. */
  Change prepare(Need need) throws LeftAlone;
}
