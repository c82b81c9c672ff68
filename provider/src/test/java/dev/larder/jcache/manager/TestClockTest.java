package dev.larder.jcache.manager;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.configuration.MutableCacheEntryListenerConfiguration;
import javax.cache.event.CacheEntryExpiredListener;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TestClockTest extends ApplicationFixture {
  private final AtomicLong nanos = new AtomicLong();

  private Cache<Object, Object> cacheOfADay() {
    properties.put("larder.clock", (LongSupplier) nanos::get);
    properties.put("larder.defaults.expire-after-write", "1d");
    return create(start(), "a");
  }

  @ParameterizedTest
  @ValueSource(longs = {0, -5, Long.MAX_VALUE - 5})
  void entriesExpireByTheGivenClockWhateverItsOrigin(long origin) {
    nanos.set(origin);
    Cache<Object, Object> cache = cacheOfADay();
    cache.put("k", "v");
    nanos.addAndGet(DAYS.toNanos(1) - 1);
    assertThat(cache.get("k")).isEqualTo("v");
    nanos.incrementAndGet();
    assertThat(cache.get("k")).isNull();
  }

  @Test
  void anIdleCacheReportsExpiryOnceTheClockHasMoved() throws InterruptedException {
    var expired = new CountDownLatch(1);
    CacheEntryExpiredListener<Object, Object> listener = events -> expired.countDown();
    Cache<Object, Object> cache = cacheOfADay();
    cache.registerCacheEntryListener(
        new MutableCacheEntryListenerConfiguration<>(() -> listener, null, false, true));
    cache.put("k", "v");
    nanos.addAndGet(DAYS.toNanos(2));
    assertThat(expired.await(60, SECONDS)).isTrue();
  }

  @Test
  void anythingElseUnderThatKeyIsRefused() {
    properties.put("larder.clock", "fast");
    assertThatThrownBy(this::start)
        .isInstanceOf(CacheException.class)
        .hasMessageContainingAll("larder.clock", "LongSupplier");
  }
}
