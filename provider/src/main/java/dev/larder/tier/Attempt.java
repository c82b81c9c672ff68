package dev.larder.tier;

import org.jspecify.annotations.Nullable;

/** What the tier remembers of a mutation between fetching and committing it, and across retries. */
final class Attempt<K> {
  final Lookup<K> lookup;
  byte @Nullable [] encodedValue;

  int conflicts;
  long firstConflictAt;

  Attempt(Lookup<K> lookup) {
    this.lookup = lookup;
  }
}
