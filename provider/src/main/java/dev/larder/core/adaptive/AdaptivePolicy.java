package dev.larder.core.adaptive;

import dev.larder.core.store.Policy;

/**
 * Keeps what is used often, unless the traffic shows that keeping what is recent pays better: a
 * {@link WindowedPolicy} that is steady or agile as a {@link Duel} decides.
 *
 * <p>The duel hears of misses, and of an entry's first hit in each epoch. Any policy would hit the
 * repeats, and this way a cache that never misses pays nothing for it.
 */
public final class AdaptivePolicy implements Policy {
  private final Entries entries;
  private final WindowedPolicy windowed;
  private final Duel duel;

  /** Makes a policy that has no room until it is resized. */
  public AdaptivePolicy(Entries entries) {
    this.entries = entries;
    windowed = new WindowedPolicy(entries, this::tellDuel);
    duel = new Duel(windowed);
  }

  @Override
  public void add(int slot) {
    duel.fit();
    tellDuel(slot);
    windowed.add(slot);
  }

  @Override
  public void touch(int[] slots, int from, int to) {
    windowed.touch(slots, from, to);
  }

  @Override
  public void reweigh(int slot, int oldWeight) {
    windowed.reweigh(slot, oldWeight);
  }

  @Override
  public void remove(int slot, boolean evicted) {
    if (!evicted) {
      duel.forget(entries.hash(slot));
    }
    windowed.remove(slot, evicted);
  }

  @Override
  public int victim() {
    return windowed.victim();
  }

  @Override
  public int[] order(int count) {
    return windowed.order(count);
  }

  @Override
  public void resize(int capacity, int[] renumbered) {
    windowed.resize(capacity, renumbered);
  }

  private void tellDuel(int slot) {
    duel.request(entries.hash(slot), entries.weight(slot));
  }
}
