package belfry.agent.source.x11;

/**
 * The part of the configuration that a display holds. Anything that it lacks is empty.
 *
 * @param sharedResources what xrdb loaded for every screen
 * @param soundTheme the one that the desktop has chosen
 */
public record DisplaySettings(String sharedResources, String screenResources, String soundTheme) {
  public static final DisplaySettings NONE = new DisplaySettings("", "", "");
}
