package belfry.soundd.output;

/** Plays to nobody, in real time. */
final class NullOutput extends PacedOutput {
  NullOutput() {
    super(30);
  }

  @Override
  public String name() {
    return "null";
  }

  @Override
  public boolean isAudible() {
    return false;
  }

  @Override
  void take(short[] stereo, int frames) {}

  @Override
  public void rest() {}

  @Override
  public void close() {}
}
