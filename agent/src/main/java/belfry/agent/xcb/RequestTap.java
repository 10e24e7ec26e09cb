package belfry.agent.xcb;

/** Watches other clients' bell requests, and none of their other traffic. */
public interface RequestTap extends AutoCloseable {
  /** Clients are known by their id base, which the server gives to another when they leave. */
  interface Observer {
    void arrived(int client);

    void requested(int client, int serverTime, BellRequest request);

    void left(int client);

    /** The next request may sit in the server's buffer until {@link RequestTap#prime}. */
    void needsPriming();
  }

  /** The extension's name. */
  String name();

  /** Whether it sees XKB's and XInput's bells, and clients that come and go, or core bells only. */
  boolean seesEverything();

  /** Arranges for the next request to be passed on at once, even if it raises no event. */
  void prime();

  /** Readable when {@link #poll} may have more. */
  int descriptor();

  /** Passes on the next thing seen, without waiting; returns whether there was one. */
  boolean poll(Observer observer);

  /** Called in place of {@link #poll} while the observer has no room for more. */
  default void setAside() {}

  @Override
  void close();
}
