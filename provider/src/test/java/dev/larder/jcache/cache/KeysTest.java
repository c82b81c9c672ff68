package dev.larder.jcache.cache;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.jcache.LarderCache;
import dev.larder.testing.Managers;
import dev.larder.testing.ManualTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class KeysTest {
  private final ManualTime time = new ManualTime();
  private final CacheManager manager =
      Managers.open(
          time, "larder.defaults.expire-after-access=10s", "larder.defaults.statistics=true");

  @SuppressWarnings("unchecked") // A class literal has no type arguments.
  private final LarderCache<Object, String> cache =
      manager.createCache("keys", new MutableConfiguration<>()).unwrap(LarderCache.class);

  @AfterEach
  void close() {
    manager.close();
  }

  @Test
  void listingIsNeitherAHitNorAnAccess() {
    cache.put("a", "1");
    time.advanceSilently(Duration.ofSeconds(6));
    cache.put("b", "2");
    assertThat(cache.keys()).containsExactlyInAnyOrder("a", "b");

    time.advanceSilently(Duration.ofSeconds(6));

    assertThat(cache.keys()).containsExactly("b");
    assertThat(cache.statistics().getCacheGets()).isZero();
  }

  @Test
  void aLockedKeyWithoutAnEntryIsNotListed() {
    boolean listed = cache.invoke("a", (entry, arguments) -> cache.keys().iterator().hasNext());

    assertThat(listed).isFalse();
  }

  @Test
  void keysOfACacheByValueAreCopies() {
    cache.put(new ArrayList<>(List.of(1)), "1");

    ((List<?>) cache.keys().iterator().next()).clear();

    assertThat(cache.keys()).containsExactly(List.of(1));
  }
}
