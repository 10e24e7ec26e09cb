package belfry.common;

import belfry.v1.Finding;

/** A problem and the command that cures it, as the doctor reports them. */
public final class Findings {
  private Findings() {}

  public static Finding of(String problem, String remedy) {
    return Finding.newBuilder().setProblem(problem).setRemedy(remedy).build();
  }
}
