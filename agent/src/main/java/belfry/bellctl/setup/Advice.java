package belfry.bellctl.setup;

import java.util.List;

/** A change that only the user can make. The reason completes "left alone, since". */
public record Advice(String reason, List<String> lines) implements Addition {
  Advice(String reason, String... lines) {
    this(reason, List.of(lines));
  }

  @Override
  public Result addTo(String text, String purpose) throws LeftAlone {
    throw new LeftAlone(reason);
  }
}
