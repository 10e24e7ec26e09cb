package belfry.bellctl.setup;

import java.util.ArrayList;
import java.util.List;

/** The new text of one file, which has passed every check and waits for the user to agree. */
final class Change {
  private final UserFile file;
  private final Addition.Result result;

  private Change(UserFile file, Addition.Result result) {
    this.file = file;
    this.result = result;
  }

  static Change prepare(Need need) throws LeftAlone {
    UserFile file = UserFile.read(need.file());
    Addition.Result result = need.addition().addTo(file.text(), need.purpose());
    file.checkWritable();
    if (file.exists() && need.addition() instanceof AddedLines lines) {
      lines.syntax().check(file, result.text());
    }
    return new Change(file, result);
  }

  /** The receipts are stored first, so that a crash cannot leave a change that has no receipt. */
  void make(String program, Receipts receipts) throws LeftAlone {
    List<Receipt> added = new ArrayList<>();
    file.missing().forEach(path -> added.add(new Receipt(program, Receipt.MADE, path, "")));
    added.add(new Receipt(program, result.kind(), file.path(), result.receipt()));
    receipts.add(added);
    try {
      file.write(result.text());
    } catch (LeftAlone e) {
      added.forEach(receipts::forget);
      throw e;
    }
  }
}
