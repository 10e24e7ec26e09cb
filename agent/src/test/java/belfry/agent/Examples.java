package belfry.agent;

import belfry.agent.bell.Bell;
import belfry.agent.bell.Place;
import belfry.agent.bell.Program;
import belfry.agent.bell.Sight;
import belfry.agent.bell.Stamp;
import belfry.agent.bell.Tone;
import belfry.agent.bell.View;
import belfry.agent.bell.Work;
import belfry.agent.config.AgentOptions;
import belfry.agent.config.CommandProfile;
import belfry.agent.config.Configuration;
import belfry.agent.decide.rules.Rules;
import belfry.common.bell.Kind;
import belfry.v1.Origin;
import java.util.List;

/** Values that many tests need. */
public final class Examples {
  private Examples() {}

  /** make has failed, in window 2. */
  public static Bell failedBuild() {
    return failedBuildAt(Place.of(new View(2, true, Sight.ACTIVE)));
  }

  public static Bell failedBuildAt(Place place) {
    return new Bell(
        Stamp.at(0),
        Origin.ORIGIN_SOCKET,
        "",
        Tone.plain(50),
        0,
        new Program("App", "", "", "", 1, 0, 2),
        new Work("make", Kind.FAILED, ""),
        place,
        "");
  }

  /** As xbelld's flags and a file of rules give it. */
  public static Configuration configuration(String flags, String rules) {
    return new Configuration(
        AgentOptions.parse(flags.isBlank() ? List.of() : List.of(flags.split(" +"))),
        CommandProfile.ofXbelld(),
        Rules.parse(rules, "f", warning -> {}),
        "");
  }
}
