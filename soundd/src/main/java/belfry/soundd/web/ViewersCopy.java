package belfry.soundd.web;

import belfry.soundd.mix.MixCopy;

/**
 * The mix for pages that only hear a copy. The real output sets the pace, so a run cannot be sent
 * ahead of time. It is delayed by as much instead, to ride out the same jitter. Runs on the mix
 * thread.
 */
final class ViewersCopy implements MixCopy {
  private final SoundPieces pieces;

  ViewersCopy(SoundPieces pieces) {
    this.pieces = pieces;
  }

  @Override
  public void write(short[] stereo, int frames) {
    pieces.add(stereo, frames);
    int settled = pieces.unsentFrames() - REWRITABLE_FRAMES;
    if (settled
        >= (pieces.sentFrames() == 0 ? SoundPieces.AHEAD_FRAMES : SoundPieces.PIECE_FRAMES)) {
      pieces.send(settled);
    }
  }

  @Override
  public void rewrite(short[] stereo, int frames) {
    pieces.replace(stereo, frames);
  }

  @Override
  public void endRun() {
    pieces.send(pieces.unsentFrames());
    pieces.restart();
  }
}
