package belfry.agent.x11;

/** Watches other clients' bell requests, and none of their other traffic. */
public interface RequestTap extends AutoCloseable {
  /** Clients are known by their id base, which the server gives to another when they leave. */
  interface Observer {
    void arrived(int client);

    void requested(int client, int serverTime, BellRequest request);

    void left(int client);
  }

  /** The extension's name. */
  String name();

  /** Readable when {@link #poll} may have more. */
  int descriptor();

  /** Passes on the next thing seen, without waiting; returns whether there was one. */
  boolean poll(Observer observer);

  @Override
  void close();
}
