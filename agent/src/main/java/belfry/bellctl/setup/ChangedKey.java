package belfry.bellctl.setup;

import java.util.ArrayList;
import java.util.List;

/**
 * A change to one of GNOME's settings. An undo takes back only this change, so it keeps a value
 * that the user has chosen since, and the other items of a list.
 *
 * @param value as gsettings prints it, so a string has its quotes
 */
record ChangedKey(GnomeKey key, How how, String value) implements Addition {
  static final String KIND = "gsettings";

  enum How {
    SET,
    ADD_ITEM,
    REMOVE_ITEM
  }

  @Override
  public List<String> lines() {
    return List.of(
        switch (how) {
          case SET -> "gsettings set " + key + " " + value;
          case ADD_ITEM -> value + " in the list " + key;
          case REMOVE_ITEM -> "no " + value + " in the list " + key;
        });
  }

  /** This change as a setting, which needs nothing once the key is as wanted. */
  Setting to(String purpose) {
    return desk -> {
      String now = key.get();
      boolean done = appliedTo(now).equals(now);
      return done ? List.of() : List.of(new Need(purpose, GnomeKey.database(), this));
    };
  }

  @Override
  public Change prepare(Need need) throws LeftAlone {
    var unused = key.read();
    return (program, receipts) -> {
      String earlier = key.read();
      String kept = how == How.SET ? earlier : "";
      String details = String.join("\n", key.schema(), key.name(), how.name(), value, kept);
      Receipt receipt = new Receipt(program, KIND, need.file(), details);
      receipts.add(List.of(receipt));
      try {
        key.set(appliedTo(earlier));
      } catch (LeftAlone e) {
        receipts.forget(receipt);
        throw e;
      }
    };
  }

  /** Takes back the change that a receipt describes. Returns whether it was still in force. */
  static boolean undo(String details, boolean dryRun) throws LeftAlone {
    String[] parts = details.split("\n", -1);
    if (parts.length != 5 || !parts[2].matches("SET|ADD_ITEM|REMOVE_ITEM")) {
      throw new LeftAlone("a newer Belfry changed it");
    }
    GnomeKey key = new GnomeKey(parts[0], parts[1]);
    String value = parts[3];
    String now = key.read();
    String undone =
        switch (How.valueOf(parts[2])) {
          case SET -> now.equals(value) ? parts[4] : now;
          case ADD_ITEM -> without(now, value);
          case REMOVE_ITEM -> with(now, value);
        };
    if (!undone.equals(now) && !dryRun) {
      key.restore(undone);
    }
    return !undone.equals(now);
  }

  private String appliedTo(String now) {
    return switch (how) {
      case SET -> value;
      case ADD_ITEM -> with(now, value);
      case REMOVE_ITEM -> without(now, value);
    };
  }

  private static String with(String list, String item) {
    List<String> items = new ArrayList<>(GnomeKey.itemsOf(list));
    if (items.contains(item)) {
      return list;
    }
    items.add(item);
    return GnomeKey.listOf(items);
  }

  private static String without(String list, String item) {
    List<String> items = new ArrayList<>(GnomeKey.itemsOf(list));
    return items.removeIf(item::equals) ? GnomeKey.listOf(items) : list;
  }
}
