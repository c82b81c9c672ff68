package dev.larder.core.store;

import org.jspecify.annotations.Nullable;

/**
 * The state of a claimed key. It is immutable, so the claim's holder and an evicting thread settle
 * their races by compare-and-set on the node.
 *
 * @param doom why the content is to be evicted when the claim ends. Eviction neither waits for a
 *     claim nor pulls the value from under it: it takes the entry off the books and leaves this
 *     mark, which a write by the holder overrides.
 */
record Held(@Nullable Claim<?, ?> claim, @Nullable Object content, @Nullable RemovalCause doom) {
  static final Held DEAD = new Held(null, null, null);
}
