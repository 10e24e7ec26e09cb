package belfry.agent.app;

import belfry.agent.desktop.Desktop;
import belfry.agent.source.x11.DisplaySource;
import belfry.agent.source.x11.XServer;

/** A display that the agent is attached to: its bells, and its windows. */
record Display(XServer server, DisplaySource source, Desktop desktop) {}
