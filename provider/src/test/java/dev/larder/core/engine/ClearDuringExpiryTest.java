package dev.larder.core.engine;

import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.core.time.Time;
import dev.larder.testing.Managers;
import dev.larder.testing.ManualTime;
import dev.larder.testing.Threads;
import java.util.concurrent.atomic.AtomicReference;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import org.junit.jupiter.api.Test;

class ClearDuringExpiryTest {
  @Test
  void anEntryMayBeClearedJustAsAWriterFindsItExpired() {
    ManualTime time = new ManualTime();
    AtomicReference<Runnable> onNextLook = new AtomicReference<>();
    Time watched =
        new Time() {
          @Override
          public long now() {
            Runnable step = onNextLook.getAndSet(null);
            if (step != null) {
              Threads.result(Threads.start(step));
            }
            return time.now();
          }

          @Override
          public Alarm at(long due, Runnable task) {
            return time.at(due, task);
          }
        };
    try (CacheManager manager = Managers.open(watched, "larder.defaults.expire-after-write=1m")) {
      Cache<String, String> cache = manager.createCache("c", new MutableConfiguration<>());
      cache.put("k", "v");
      time.advanceSilently(ofMinutes(1));
      onNextLook.set(cache::clear);

      assertThat(cache.remove("k")).isFalse();
    }
  }
}
