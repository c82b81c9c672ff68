package dev.larder.core.engine;

import dev.larder.core.engine.Mutation.Action;
import dev.larder.core.expiry.Stale;
import dev.larder.core.load.Load;
import dev.larder.core.load.Reservation;
import dev.larder.core.load.Shelf;
import dev.larder.core.store.Failures;
import dev.larder.core.value.Offer;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Gives the load path its way into the storage, through the pipeline like any other write. */
final class Restocking<K, V> implements Shelf<K, V> {
  private final Pipeline<K, V> pipeline;
  private final Storage<K, V> storage;

  Restocking(Pipeline<K, V> pipeline, Storage<K, V> storage) {
    this.pipeline = pipeline;
    this.storage = storage;
  }

  @Override
  public boolean blocks() {
    return !(storage instanceof HeapStorage);
  }

  @Override
  public boolean isHeldHere(K key) {
    return storage.heap().store().isClaimedHere(key, key.hashCode());
  }

  @Override
  public List<Reservation> reserve(List<K> keys, Predicate<@Nullable Object> needsLoad) {
    return storage.reserve(keys, needsLoad);
  }

  @Override
  public @Nullable Stale stale(K key, int hashCode) {
    return storage.stale(key, hashCode);
  }

  @Override
  public Offer<V> offer(K key, V value) {
    pipeline.forms.check(key, value);
    return pipeline.room.offer(key, value);
  }

  @Override
  public void store(List<Delivery<K, V>> deliveries) {
    Throwable failure = null;
    for (int from = 0, to; from < deliveries.size(); from = to) {
      to = Math.min(deliveries.size(), from + storage.batchSize());
      try {
        storeTogether(deliveries.subList(from, to));
      } catch (Throwable thrown) {
        failure = Failures.merge(failure, thrown);
      }
    }
    Failures.rethrow(failure);
  }

  @Override
  public void loadTook(long nanosPerKey) {
    pipeline.room.loadTook(nanosPerKey);
  }

  private void storeTogether(List<Delivery<K, V>> batch) {
    if (batch.size() == 1) {
      Load<K, V> load = batch.get(0).load();
      // Even an outdated load waits for a write under way, whose value its source may have shown.
      pipeline.run(
          load.key(), load.keyHashCode(), Intent.LOAD, load.permit(), storing(batch.get(0)));
    } else {
      pipeline.runAll(
          batch.stream().map(delivery -> delivery.load().key()).toList(),
          Intent.LOAD,
          i -> batch.get(i).load().permit(),
          i -> storing(batch.get(i)));
    }
  }

  private Operation<K, V, Boolean> storing(Delivery<K, V> delivery) {
    return mutation -> {
      Offer<V> offer = delivery.offer();
      if (!delivery.load().mayStore(mutation.exists())) {
        return false;
      }
      if (offer != null) {
        mutation.store(
            delivery.asPut() ? Action.PUT : Action.LOAD, offer, delivery.load().permit());
      } else if (!mutation.exists() || delivery.load().isRefresh()) {
        mutation.drop();
      }
      return true;
    };
  }
}
