package dev.larder.examples.replay.workload;

import java.util.Locale;
import java.util.Random;
import java.util.function.Function;
import java.util.function.LongSupplier;

/** An endless, repeatable stream of keys, scaled for caches of 500 to 8,000 entries. */
public enum Workload {
  SKEWED("steady popularity, Zipf 0.9 over 100,000 keys", Patterns::skewed),
  WEB("pages that rise and fade, reloads and a crawler", Patterns::web),
  DATABASE("index and row pages, fresh rows and range scans", Patterns::database),
  FILES("whole files read block by block, builds and backups", Patterns::files),
  SCAN("popular keys, interrupted by long scans", Patterns::scan),
  LOOP("10,000 keys in the same order, over and over", Patterns::loop),
  ZIGZAG("10,000 keys forwards, then backwards", Patterns::zigzag),
  RECENT("new keys that are read again soon, then never", Patterns::recent),
  SHIFTING("popular keys that change every 50,000 requests", Patterns::shifting),
  PHASES("recent, loop and skewed in turn, 100,000 requests each", Patterns::phases),
  SWEEP("3,000 keys to and fro, with a third of the requests skewed", Patterns::sweep);

  private final String description;

  @SuppressWarnings("ImmutableEnumChecker") // References to static methods hold no state.
  private final Function<Random, LongSupplier> pattern;

  Workload(String description, Function<Random, LongSupplier> pattern) {
    this.description = description;
    this.pattern = pattern;
  }

  /** Says in a few words what the keys stand for. */
  public String description() {
    return description;
  }

  /** Starts the stream. The same seed gives the same keys. */
  public LongSupplier keys(long seed) {
    return pattern.apply(new Random(seed));
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
