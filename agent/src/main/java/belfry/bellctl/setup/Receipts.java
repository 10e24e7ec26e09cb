package belfry.bellctl.setup;

import belfry.common.Failure;
import belfry.common.paths.UserPaths;
import belfry.common.trust.StateFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * The stored list of what setup has added, and where. An undo removes exactly those additions, so
 * it needs no copy of the user's file and keeps any later edits. None of the user's text is stored.
 */
public final class Receipts {
  private final StateFile file = new StateFile(UserPaths.state().resolve("setup"), "setup", 4);

  /** In the order to undo them. */
  List<Receipt> newestFirst() {
    List<Receipt> all = new ArrayList<>();
    for (List<String> words : file.read()) {
      all.add(
          0,
          new Receipt(
              words.get(0),
              words.get(1),
              Path.of(file.text(words.get(2))),
              file.text(words.get(3))));
    }
    return all;
  }

  /** The programs whose settings call a Belfry that is gone, or another than this one. */
  public List<String> stalePrograms() {
    return newestFirst().stream()
        .filter(Receipt::isStale)
        .map(Receipt::program)
        .distinct()
        .toList();
  }

  public static String describeStale(List<String> programs) {
    return "Belfry has moved, or there are two copies: the lines for "
        + String.join(", ", programs)
        + " do not call this one";
  }

  boolean isEmpty() {
    return file.read().isEmpty();
  }

  boolean has(Path path) {
    return newestFirst().stream().anyMatch(receipt -> receipt.path().equals(path));
  }

  boolean made(Path path) {
    return newestFirst().stream()
        .anyMatch(receipt -> receipt.isMade() && receipt.path().equals(path));
  }

  /** Whether setup wrote the whole of that file, with just that text. */
  boolean wroteWhole(Path path, String text) {
    return newestFirst().stream()
        .filter(receipt -> receipt.kind().equals(AddedFile.KIND) && receipt.path().equals(path))
        .anyMatch(receipt -> receipt.details().equals(text));
  }

  void forget(Receipt receipt) {
    try {
      file.update(records -> records.remove(words(receipt)));
    } catch (Failure diskIsFull) {
      // What it stood for is gone, so a later undo finds nothing to remove and forgets it then.
    }
  }

  /**
   * A receipt may be stored already, as when the user took our change out by hand and has run setup
   * again. It then becomes the newest.
   */
  void add(List<Receipt> receipts) {
    List<List<String>> added = receipts.stream().map(Receipts::words).distinct().toList();
    file.update(
        records -> {
          records.removeAll(added);
          records.addAll(added);
        });
  }

  private static List<String> words(Receipt receipt) {
    return List.of(
        receipt.program(),
        receipt.kind(),
        StateFile.word(receipt.path().toString()),
        StateFile.word(receipt.details()));
  }
}
