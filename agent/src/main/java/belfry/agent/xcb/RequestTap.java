package belfry.agent.xcb;

/** Watches other clients' bell requests, and none of their other traffic. */
public interface RequestTap extends AutoCloseable {
  /**
   * Is told what the tap sees. A client is known by its id base, which the server gives to another
   * client once it has left.
   */
  interface Observer {
    void arrived(int client);

    void requested(int client, int serverTime, BellRequest request);

    void left(int client);

    /** The next request may sit in the server's buffer until {@link RequestTap#prime} is called. */
    void needsPriming();
  }

  /** Returns the name of the extension. */
  String name();

  /**
   * Whether it also sees XKB's and XInput's bells, and clients that come and go. If not, it sees
   * only core bells.
   */
  boolean seesEverything();

  /** Arranges for the next request to be passed on at once, even if it raises no event. */
  void prime();

  /** It is readable when {@link #poll} may have more. */
  int descriptor();

  /** Passes on the next thing seen, without waiting; returns whether there was one. */
  boolean poll(Observer observer);

  /** This is called in place of {@link #poll} while the observer has no room for more. */
  default void setAside() {}

  @Override
  void close();
}
