package dev.larder.core.memory;

import dev.larder.core.memory.sharing.EntrySizer;
import dev.larder.core.size.Doubt;
import dev.larder.core.size.Estimate;
import dev.larder.core.store.Expiring;
import dev.larder.core.store.Store;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Weighs one cache's entries: their estimate, the store's overhead and any surcharge. */
final class Scales implements EntrySizer.Cache {
  final EntrySizer sizer;

  private final Store<?, Object> store;
  private final Quota quota;
  private final Suspicion suspicion;
  private final int entryBytes;
  private final AtomicLong blindWrites = new AtomicLong();
  private volatile Doubt written = Doubt.NONE;

  Scales(Quota quota, Suspicion suspicion, int entryBytes, LongSupplier nanoClock) {
    this.store = quota.store();
    this.quota = quota;
    this.suspicion = suspicion;
    this.entryBytes = entryBytes;
    this.sizer = new EntrySizer(this, nanoClock);
  }

  int weighNew(Object key, Object content) {
    long estimate = sizer.ofNew(key, Expiring.valueOf(content));
    Doubt doubt = Estimate.doubt(estimate);
    if (doubt != Doubt.NONE) {
      noteWritten(doubt);
      if (doubt == Doubt.BLIND) {
        blindWrites.incrementAndGet();
      }
    }
    return weight(estimate, content);
  }

  int weighStored(Object key, Object content) {
    return weight(sizer.ofStored(key, Expiring.valueOf(content)), content);
  }

  private int weight(long estimate, Object content) {
    long bytes = Estimate.bytes(estimate) + suspicion.surcharge().of(Estimate.doubt(estimate));
    return (int) Math.min(Integer.MAX_VALUE, bytes + overhead(content));
  }

  int overhead(Object content) {
    return entryBytes + (content instanceof Expiring expiring ? expiring.overheadBytes() : 0);
  }

  void noteWritten(Doubt doubt) {
    if (doubt.exceeds(written)) {
      written = doubt;
    }
  }

  /** Returns the greatest doubt about what was written since that was last taken. */
  Doubt written() {
    return written;
  }

  Doubt takeWritten() {
    Doubt doubt = written;
    written = Doubt.NONE;
    return doubt;
  }

  long blindWrites() {
    return blindWrites.get();
  }

  @Override
  public long bound() {
    return quota.maxWeight();
  }

  @Override
  public long bytes() {
    return store.weight();
  }

  @Override
  public @Nullable Object valueOf(Object key) {
    Object content = store.peek(key, key.hashCode());
    return content == null ? null : Expiring.valueOf(content);
  }

  /** A bound that someone chose for this very cache is kept to the letter. */
  @Override
  public boolean givesCredit() {
    return store.sharesBudget();
  }
}
