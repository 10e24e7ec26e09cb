package belfry.bellctl.setup;

import belfry.common.paths.UserPaths;
import belfry.common.trust.StateFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * What setup has added and where, so that exactly that can be taken back. It holds none of the
 * user's text.
 */
public final class Receipts {
  /** The kind of a file or a directory that was not there before. */
  static final String MADE = "made";

  private static final Pattern OUR_PATH =
      Pattern.compile("/[\\w./+@-]*/(belfry-ring|xbelld)\\b(?!\\.)");

  /** {@code kind} and {@code details} are those of an {@link Addition.Result}. */
  public record Receipt(String program, String kind, Path path, String details) {
    /** Takes the addition out, unless this is a dry run. Returns whether any of it was there. */
    public boolean undo(boolean dryRun) throws LeftAlone {
      if (kind.equals(MADE)) {
        if (!dryRun) {
          deleteIfEmpty();
        }
        return false;
      }
      UserFile file = UserFile.read(path);
      String without =
          switch (kind) {
            case AddedLines.KIND -> AddedLines.removeFrom(file.text(), details);
            case AddedHooks.KIND -> AddedHooks.removeFrom(file.text(), details);
            case AddedFile.KIND -> AddedFile.removeFrom(file.text(), details);
            default -> throw new LeftAlone("a newer Belfry changed it");
          };
      if (without.equals(file.text())) {
        return false;
      }
      // A link will not be deleted, and an empty file is no JSON or Lua.
      if (without.isEmpty() && Files.isSymbolicLink(path) && !kind.equals(AddedLines.KIND)) {
        if (kind.equals(AddedFile.KIND)) {
          throw new LeftAlone("it is a link now, and yours to delete");
        }
        without = "{}\n";
      }
      file.checkWritable();
      if (!dryRun) {
        file.write(without);
      }
      return true;
    }

    /** Whether it names our commands in a directory that Belfry has since left. */
    boolean isStale() {
      return OUR_PATH
          .matcher(details)
          .results()
          .map(MatchResult::group)
          .anyMatch(
              command ->
                  !Files.exists(Path.of(command))
                      && SettingsFiles.contents(path).contains(command));
    }

    /** A link is a dotfile manager's by now. A directory that holds anything refuses to go. */
    private void deleteIfEmpty() {
      if (!Files.isSymbolicLink(path) && (Files.isDirectory(path) || path.toFile().length() == 0)) {
        path.toFile().delete();
      }
    }
  }

  private final StateFile file = new StateFile(UserPaths.state().resolve("setup"), "setup", 4);

  /** In the order to undo them. */
  public List<Receipt> newestFirst() {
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

  public List<String> stalePrograms() {
    return newestFirst().stream()
        .filter(Receipt::isStale)
        .map(Receipt::program)
        .distinct()
        .toList();
  }

  public void forget(Receipt receipt) {
    file.update(records -> records.remove(words(receipt)));
  }

  /** One that the user has taken out by hand, and now adds again, is still there only once. */
  void add(List<Receipt> receipts) {
    file.update(
        records ->
            receipts.stream()
                .map(Receipts::words)
                .filter(words -> !records.contains(words))
                .forEach(records::add));
  }

  private static List<String> words(Receipt receipt) {
    return List.of(
        receipt.program(),
        receipt.kind(),
        StateFile.word(receipt.path().toString()),
        StateFile.word(receipt.details()));
  }
}
