package belfry.soundd.admit;

import belfry.v1.Fate;

/** Whether a sound may play, and if not, why. */
enum Verdict {
  ALLOWED(Fate.FATE_UNSPECIFIED),
  SILENT(Fate.FATE_SILENT),
  MUTED(Fate.FATE_MUTED),
  QUIET_HOURS(Fate.FATE_QUIET_HOURS),
  IN_CALL(Fate.FATE_IN_CALL),
  LATE(Fate.FATE_LATE),
  MERGED(Fate.FATE_MERGED),
  FLOOD(Fate.FATE_FLOOD),
  OVERLAP(Fate.FATE_OVERLAP),
  BUSY(Fate.FATE_BUSY),
  NO_OUTPUT(Fate.FATE_NO_OUTPUT);

  /** The fate of a sound that is refused. If a sound is allowed, the output decides its fate. */
  final Fate fate;

  Verdict(Fate fate) {
    this.fate = fate;
  }
}
