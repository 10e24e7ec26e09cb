package belfry.bellctl.setup;

import java.util.ArrayList;
import java.util.List;

/**
 * Several changes that are of use only together, so the user is asked once.
 *
 * @param lines what the user is shown in place of the parts' own lines
 */
record Together(List<String> lines, List<Need> parts, String afterwards) implements Addition {
  Together(List<String> lines, List<Need> parts) {
    this(lines, parts, "");
  }

  @Override
  public Change prepare(Need whole) throws LeftAlone {
    List<Change> changes = new ArrayList<>();
    for (Need part : parts) {
      changes.add(part.addition().prepare(part));
    }
    return (program, receipts) -> {
      for (Change change : changes) {
        change.make(program, receipts);
      }
    };
  }
}
