package belfry.soundd.web;

/** What a link lets a page do. */
enum Access {
  /** Take the sound over, and change volumes, mutes and sounds. */
  FULL,
  /** Look, and hear a copy. */
  VIEW
}
