package belfry.agent.source.x11;

/**
 * The part of the configuration that a display holds. Anything that it lacks is empty.
 *
 * @param sharedResources what xrdb loaded for every screen
 * @param screenResources what xrdb loaded for our screen alone
 * @param soundTheme the theme that the desktop has chosen
 */
public record DisplaySettings(String sharedResources, String screenResources, String soundTheme) {
  public static final DisplaySettings NONE = new DisplaySettings("", "", "");
}
