package belfry.agent.x11;

/** The XKB events that the agent can ask for. */
public sealed interface XkbEvent {
  /** What every XKB event begins with. */
  record Header(int serial, int time, int device) {}

  Header header();

  /** BellNotify. */
  record Bell(
      Header header,
      int feedbackClass,
      int feedbackId,
      Feedback sound,
      int nameAtom,
      int window,
      boolean eventOnly)
      implements XkbEvent {}
}
