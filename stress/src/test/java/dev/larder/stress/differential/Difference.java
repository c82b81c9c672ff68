package dev.larder.stress.differential;

/**
 * Where Larder departs from the reference implementation on purpose. Each says what the reference
 * does, and quotes the JCache 1.1.1 Javadoc that Larder follows instead.
 */
enum Difference {
  /**
   * It reports the expiry of an entry that was never added. {@code
   * ExpiryPolicy.getExpiryForCreation}: with a zero duration the entry "will not be added to the
   * Cache".
   */
  NO_EVENT_FOR_AN_ENTRY_NEVER_ADDED,

  /**
   * Its {@code get} returns null for a loaded value that expires at once, though its processors see
   * that value. {@code EntryProcessor}: {@code getValue} "will behave as if Cache.get(Object) was
   * called"; {@code Cache.getAll} leaves a key out "if an entry cannot be loaded".
   */
  A_LOADED_VALUE_IS_RETURNED_EVEN_IF_NOT_KEPT,

  /**
   * Its {@code putIfAbsent} writes through an entry that expires at once, and then returns false
   * and counts a hit. {@code Cache.putIfAbsent} is equivalent to code that returns true whenever
   * {@code !cache.containsKey(key)}.
   */
  PUT_IF_ABSENT_SUCCEEDS_WHENEVER_THE_KEY_IS_ABSENT,

  /**
   * It reports and counts a removal when a processor removes an absent entry. {@code
   * EntryProcessor}, example 3: "remove if there was initial value in the cache, otherwise no
   * listener invoked".
   */
  REMOVING_NOTHING_IS_NO_REMOVAL,

  /**
   * Its iterator reports and counts the removal of an entry that expired on being read. {@code
   * ExpiryPolicy.getExpiryForAccess}: with a zero duration the entry "will be considered
   * immediately expired".
   */
  AN_EXPIRED_ENTRY_CANNOT_BE_REMOVED,

  /**
   * It does not tell the writer when a processor removes a value that it has just loaded, or has
   * removed and set again. {@code EntryProcessor}, example 3: the writer is "invoked by the remove
   * only [...], provided that the first #getValue was non-null"; {@code CacheWriter.delete} "is
   * invoked even if no mapping for the key exists".
   */
  A_PROCESSORS_REMOVAL_REACHES_THE_WRITER,

  /**
   * It loads whenever a processor reads null, even after that processor removed the entry. {@code
   * EntryProcessor}, example 2: the loader is "invoked by the first get only if the entry is not
   * present".
   */
  A_PROCESSOR_LOADS_AT_MOST_ONCE,

  /**
   * It lets a loader's exception out of a processor unwrapped. {@code EntryProcessor}: an
   * implementation "must wrap any Exception thrown wrapped in an EntryProcessorException".
   */
  WHAT_A_PROCESSOR_THROWS_IS_WRAPPED,

  /**
   * When the writer fails, it counts the look-up of {@code invoke} but that of no other operation.
   * {@code CacheStatisticsMXBean}: "there are no defined consistency semantics for statistics".
   */
  A_LOOKUP_COUNTS_EVEN_IF_THE_WRITER_FAILS,

  /**
   * It passes empty batches to the writer, except from {@code removeAll()}, of which {@code Cache}
   * says: "If the cache is empty, the CacheWriter is not called". The rest is left open.
   */
  THE_WRITER_GETS_NO_EMPTY_BATCH
}
