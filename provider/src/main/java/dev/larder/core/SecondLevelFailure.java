package dev.larder.core;

/** What a cache does while its disk or Redis level is away. */
public enum SecondLevelFailure {
  /** Operations that need the level throw. */
  FAIL,

  /**
   * Reads miss at once and puts are dropped, so the application goes to its source. Conditional
   * operations still throw, since they cannot be decided without the level.
   */
  BYPASS
}
