package belfry.bellctl.setup;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/**
 * What setup would do, going by the files as they are now.
 *
 * @param found the programs that were looked at
 * @param moved those whose lines call a Belfry that is gone, or another than this one
 * @param start how an agent is to be started too, in words; empty if none is
 */
record SetupPlan(List<String> found, List<String> moved, List<Offer> offers, String start) {
  private static final int COLUMNS = 80;

  /** For the programs that are named, or every one that is present if none is named. */
  static SetupPlan read(List<String> names, List<String> moved, Desk desk, String start) {
    // A program whose stale lines are taken out gets new ones, even if it is not found.
    Predicate<Integration> wanted =
        names.isEmpty()
            ? program -> moved.contains(program.name()) || program.isPresent().getAsBoolean()
            : program -> names.contains(program.name());
    List<Integration> extras = Integrations.extras();
    List<Integration> programs = new ArrayList<>(Integrations.all());
    programs.addAll(extras);
    programs.removeIf(wanted.negate());
    List<Offer> offers = new ArrayList<>();
    for (Integration program : programs) {
      for (Need need : program.needs().apply(desk)) {
        offers.add(Offer.check(program, need, extras.contains(program)));
      }
    }
    return new SetupPlan(
        programs.stream().map(Integration::name).distinct().toList(), moved, offers, start);
  }

  List<Offer> possible() {
    return offers.stream().filter(offer -> offer.obstacle().isEmpty()).toList();
  }

  boolean startsAgent() {
    return !start.isEmpty();
  }

  boolean isEmpty() {
    return possible().isEmpty() && moved.isEmpty() && !startsAgent();
  }

  /** The programs that need nothing. */
  List<String> ready() {
    List<String> ready = new ArrayList<>(found);
    ready.removeAll(moved);
    offers.forEach(offer -> ready.remove(offer.program().name()));
    return ready;
  }

  /** A line for each program, which says what it will do once it is set up. */
  List<String> summary() {
    Map<String, Set<String>> purposes = new LinkedHashMap<>();
    found.forEach(name -> purposes.put(name, new LinkedHashSet<>()));
    purposes.forEach((name, its) -> its.addAll(purposesOf(name)));
    if (startsAgent()) {
      purposes.put("now", new LinkedHashSet<>(List.of(start, "play the three kinds of bell")));
    }
    purposes.values().removeIf(Set::isEmpty);
    int width = purposes.keySet().stream().mapToInt(String::length).max().orElse(0);
    List<String> lines = new ArrayList<>();
    purposes.forEach((name, its) -> lines.addAll(layOut(name, width, its)));
    return lines;
  }

  private List<String> purposesOf(String name) {
    List<String> purposes = new ArrayList<>();
    if (moved.contains(name)) {
      purposes.add("call this Belfry, and no longer the one in its old place");
    }
    List<Offer> its =
        possible().stream().filter(offer -> offer.program().name().equals(name)).toList();
    if (its.stream().anyMatch(SetupPlan::renewsHooks)) {
      purposes.add("have its hooks brought up to date");
    } else {
      its.forEach(offer -> purposes.add(offer.need().purpose()));
    }
    return purposes;
  }

  static boolean renewsHooks(Offer offer) {
    Addition addition = offer.need().addition();
    return addition instanceof AddedFile file
        ? !file.earlier().isEmpty()
        : addition instanceof AddedHooks && new Receipts().has(offer.need().file());
  }

  /** A purpose that does not fit on the program's line goes under it. */
  private static List<String> layOut(String name, int width, Set<String> purposes) {
    List<String> lines = new ArrayList<>();
    for (String purpose : purposes) {
      int last = lines.size() - 1;
      if (last >= 0 && (lines.get(last) + "; " + purpose).length() <= COLUMNS) {
        lines.set(last, lines.get(last) + "; " + purpose);
      } else {
        String label = last < 0 ? name : "";
        lines.add("  " + label + " ".repeat(width - label.length() + 2) + purpose);
      }
    }
    return lines;
  }
}
