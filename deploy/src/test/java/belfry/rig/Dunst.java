package belfry.rig;

/** A real notification server, which prints each notification and lets none expire. */
public final class Dunst {
  private Dunst() {}

  /** Starts it on a new session bus, which the rig's later programs use. */
  public static Child start(Rig rig) {
    rig.sessionBus();
    rig.write("dunstrc", "[global]\nmarkup = full\n[urgency_normal]\ntimeout = 0\n");
    Child dunst = rig.start("stdbuf", "-o0", "dunst", "-print", "-conf", "dunstrc");
    Await.until("dunst", () -> rig.start("dunstctl", "count").status() == 0);
    return dunst;
  }
}
