package belfry.bellctl.setup;

import static java.util.Objects.requireNonNull;

import belfry.common.Failure;
import belfry.common.paths.SilentBell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A link to the agent's {@link SilentBell}. It never takes the place of a file of the user's. */
record AddedLink(Path target) implements Addition {
  static final String KIND = "link";

  /** Nothing, if the link is there and leads to this login's runtime directory. */
  static List<Need> needs(Path link, String purpose) {
    Path target = SilentBell.target();
    return leadsTo(link, target)
        ? List.of()
        : List.of(new Need(purpose, link, new AddedLink(target)));
  }

  /** Returns whether the link was still there. */
  static boolean undo(Path link, boolean dryRun) throws LeftAlone {
    boolean found = SilentBell.isLink(link);
    if (found && !dryRun && !link.toFile().delete()) {
      throw new LeftAlone("its directory is read-only");
    }
    return found;
  }

  /** Advice, beside that file, if the agent could not see the link being played. */
  static List<Need> driverNeeds(Path file, String purpose) {
    String reason = "the agent cannot see this bell without the package libcanberra-pulse";
    return SilentBell.hasDriver()
        ? List.of()
        : List.of(new Need(purpose, file, Advice.limit(reason)));
  }

  @Override
  public List<String> lines() {
    return List.of("a link to " + target + ", which is there only while the agent listens");
  }

  @Override
  public Change prepare(Need need) throws LeftAlone {
    Path link = need.file();
    UserFile place = new UserFile(link, false, "");
    if (!Files.exists(link, LinkOption.NOFOLLOW_LINKS)) {
      place.checkWritable();
    } else if (!SilentBell.isLink(link)) {
      throw new LeftAlone("it holds something else");
    }
    return (program, receipts) -> {
      List<Receipt> added = new ArrayList<>();
      place.missing().stream()
          .filter(path -> !path.equals(link))
          .forEach(path -> added.add(new Receipt(program, Receipt.MADE, path, "")));
      added.add(new Receipt(program, KIND, link, ""));
      receipts.add(added);
      try {
        Files.createDirectories(requireNonNull(link.getParent()));
        var unused = undo(link, false);
        Files.createSymbolicLink(link, target);
      } catch (IOException e) {
        throw new LeftAlone("it cannot be written: " + Failure.reason(e));
      }
    };
  }

  private static boolean leadsTo(Path link, Path target) {
    try {
      return Files.readSymbolicLink(link).equals(target);
    } catch (IOException noLink) {
      return false;
    }
  }
}
