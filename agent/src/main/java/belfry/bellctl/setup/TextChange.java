package belfry.bellctl.setup;

import java.util.ArrayList;
import java.util.List;

/** The new text of one file. */
final class TextChange implements Change {
  private final UserFile file;
  private final AddedText.Result result;

  private TextChange(UserFile file, AddedText.Result result) {
    this.file = file;
    this.result = result;
  }

  static Change prepare(AddedText addition, Need need) throws LeftAlone {
    UserFile file = UserFile.read(need.file());
    AddedText.Result result = addition.addTo(file.text(), need.purpose());
    file.checkWritable();
    if (file.exists() && addition instanceof AddedLines lines) {
      lines.syntax().check(file, result.text());
    }
    return new TextChange(file, result);
  }

  @Override
  public void make(String program, Receipts receipts) throws LeftAlone {
    List<Receipt> added = new ArrayList<>();
    file.missing().forEach(path -> added.add(new Receipt(program, Receipt.MADE, path, "")));
    Receipt receipt = new Receipt(program, result.kind(), file.path(), result.receipt());
    added.add(receipt);
    boolean isNew = !receipts.newestFirst().contains(receipt);
    receipts.add(added);
    try {
      file.write(result.text());
    } catch (LeftAlone e) {
      // A receipt that an earlier run stored is still needed for what that run added.
      if (isNew) {
        receipts.forget(receipt);
      }
      throw e;
    }
  }
}
