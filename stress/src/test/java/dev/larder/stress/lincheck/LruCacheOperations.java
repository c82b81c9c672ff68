package dev.larder.stress.lincheck;

import dev.larder.core.LruCache;
import java.util.concurrent.atomic.AtomicInteger;
import org.jetbrains.lincheck.datastructures.IntGen;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;
import org.jetbrains.lincheck.datastructures.Validate;

/**
 * The core's single-key operations. The bound is never reached: which entry is eldest may blur
 * under contention.
 */
@Param(name = "key", gen = IntGen.class, conf = Keys.RANGE)
@Param(name = "value", gen = IntGen.class, conf = "1:3")
public class LruCacheOperations {
  /** The sum of the values that came, less those reported as leaving. */
  private final AtomicInteger balance = new AtomicInteger();

  private final LruCache<String, Integer> cache =
      new LruCache<>(1000) {
        @Override
        protected int sizeOf(String key, Integer value) {
          return weigh(value);
        }

        @Override
        protected Integer create(String key) {
          Integer value = created();
          balance.addAndGet(value == null ? 0 : value);
          return value;
        }

        @Override
        protected void entryRemoved(boolean evicted, String key, Integer old, Integer next) {
          balance.addAndGet(-old);
        }
      };

  int weigh(int value) {
    return 1;
  }

  Integer created() {
    return null;
  }

  @Operation
  public Integer get(@Param(name = "key") int key) {
    return cache.get(Keys.of(key));
  }

  @Operation
  public Integer getAndPut(@Param(name = "key") int key, @Param(name = "value") int value) {
    balance.addAndGet(value);
    return cache.put(Keys.of(key), value);
  }

  @Operation
  public Integer getAndRemove(@Param(name = "key") int key) {
    return cache.remove(Keys.of(key));
  }

  @Validate
  public void validate() {
    var values = cache.snapshot().values();
    if (cache.size() != values.stream().mapToInt(this::weigh).sum()
        || balance.get() != values.stream().mapToInt(value -> value).sum()) {
      throw new IllegalStateException(cache + " holds " + values + ", balance " + balance);
    }
  }

  /** The same with sizes, and with values created on a miss. */
  public static class SizedAndCreating extends LruCacheOperations {
    @Override
    int weigh(int value) {
      return value;
    }

    @Override
    Integer created() {
      return Model.LOADED;
    }
  }
}
