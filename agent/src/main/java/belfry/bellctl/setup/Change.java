package belfry.bellctl.setup;

import java.util.ArrayList;
import java.util.List;

/** A need, worked out against its file and ready to be made. */
public final class Change {
  private final UserFile file;
  private final Addition.Result result;

  private Change(UserFile file, Addition.Result result) {
    this.file = file;
    this.result = result;
  }

  public static Change prepare(Need need) throws LeftAlone {
    UserFile file = UserFile.read(need.file());
    Addition.Result result = need.addition().addTo(file.text(), need.purpose());
    file.checkWritable();
    if (file.exists() && need.addition() instanceof AddedLines lines) {
      lines.syntax().check(need.file());
    }
    return new Change(file, result);
  }

  /** The receipt comes first, so that whatever happens no change is left that cannot be undone. */
  public void make(String program, Receipts receipts) throws LeftAlone {
    List<Receipts.Receipt> added = new ArrayList<>();
    file.missing()
        .forEach(path -> added.add(new Receipts.Receipt(program, Receipts.MADE, path, "")));
    added.add(new Receipts.Receipt(program, result.kind(), file.path(), result.receipt()));
    receipts.add(added);
    try {
      file.write(result.text());
    } catch (LeftAlone e) {
      added.forEach(receipts::forget);
      throw e;
    }
  }
}
