package dev.larder.core.load;

import dev.larder.core.expiry.Stale;
import dev.larder.core.value.Offer;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What the load path needs of its cache. */
public interface Shelf<K, V> {
  /**
   * A loaded value on its way into the cache.
   *
   * @param offer null to drop what is left of an expired entry, and for a refresh a live one too
   */
  record Delivery<K, V>(Load<K, V> load, @Nullable Offer<V> offer, boolean asPut) {}

  /** Whether these methods may wait for a disk or a network. */
  boolean blocks();

  /** Whether this thread holds the key, so that no other can store it. */
  boolean isHeldHere(K key);

  /** Looks each key up once more, and gets a permit for those whose content needs loading. */
  List<Reservation> reserve(List<K> keys, Predicate<@Nullable Object> needsLoad);

  /** Returns the key's last value, if that expired lately and nothing has written the key since. */
  @Nullable Stale stale(K key, int hashCode);

  Offer<V> offer(K key, V value);

  /** Carries out the deliveries whose loads {@linkplain Load#mayStore still apply}. */
  void store(List<Delivery<K, V>> deliveries);

  void loadTook(long nanosPerKey);
}
