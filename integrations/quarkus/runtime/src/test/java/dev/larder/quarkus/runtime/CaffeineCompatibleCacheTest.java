package dev.larder.quarkus.runtime;

import static java.time.Duration.ofMinutes;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.quarkus.cache.CaffeineCache;
import io.quarkus.cache.CompositeCacheKey;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CaffeineCompatibleCacheTest extends CacheFixture {
  private final CaffeineCache caffeine = cache.as(CaffeineCache.class);

  @Test
  void whatIsPutIsListedAndFound() {
    var composite = new CompositeCacheKey("a", 1);
    caffeine.put("put", completedFuture("v"));
    await(cache.get(composite, key -> null));

    assertThat(caffeine.keySet()).containsOnly("put", composite).isUnmodifiable();
    assertThat(await(cache.get("put", key -> "unused"))).isEqualTo("v");
    assertThat(caffeine.getIfPresent(composite)).isCompletedWithValue(null);
    assertThat(caffeine.getIfPresent("absent")).isNull();
  }

  @Test
  void readersWaitForAFutureThatWasPut() {
    var future = new CompletableFuture<String>();
    store.put("k", "old");

    caffeine.put("k", future);
    var leaving = cache.get("k", key -> "unused").subscribeAsCompletionStage();
    leaving.cancel(false);
    var reader = cache.get("k", key -> "unused").subscribeAsCompletionStage();
    CompletableFuture<String> present = caffeine.getIfPresent("k");
    assertThat(caffeine.keySet()).containsOnly("k");
    future.complete("new");

    assertThat(reader).isCompletedWithValue("new");
    assertThat(present).isCompletedWithValue("new");
    assertThat(store.get("k")).isEqualTo("new");
  }

  @Test
  void aFutureThatFailsOrIsInvalidatedLeavesNoEntry() {
    var failing = new CompletableFuture<String>();
    var invalidated = new CompletableFuture<String>();
    store.put("failed", "old");
    caffeine.put("failed", CompletableFuture.failedFuture(new IllegalStateException()));
    caffeine.put("failing", failing);
    caffeine.put("invalidated", invalidated);

    await(cache.invalidate("invalidated"));
    failing.completeExceptionally(new IllegalStateException());
    invalidated.complete("late");

    assertThat(caffeine.keySet()).isEmpty();
  }

  @Test
  void theMaximumSizeCanGoDownToZeroAndUpAgain() {
    var bounded = adapt(newStore("bounded", byReference().setMaxEntries(10)));
    for (long size : new long[] {3, 0, 20}) {
      bounded.setMaximumSize(size);
      assertThat(bounded.store.size()).isLessThanOrEqualTo(size);
      for (int i = 0; i < 30; i++) {
        await(bounded.get(i, key -> "loaded"));
        bounded.put("put " + i, completedFuture("put"));
      }
      assertThat(bounded.store.size()).isEqualTo(size);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 20})
  void aNewLimitAfterWriteCountsFromEachEntrysWrite(int minutes) {
    var expiring = onClock(byReference().setExpireAfterWrite(ofMinutes(10)));
    expiring.store.put("earlier", "v");
    pass(ofMinutes(2));

    expiring.setExpireAfterWrite(ofMinutes(minutes));
    expiring.store.put("later", "v");

    pass(ofMinutes(minutes - 2).minusSeconds(1));
    assertThat(expiring.keySet()).containsOnly("earlier", "later");
    pass(Duration.ofSeconds(2));
    assertThat(expiring.keySet()).containsOnly("later");
    pass(ofMinutes(2));
    eventually(() -> assertThat(expiring.store.size()).isZero());
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 20})
  void aNewLimitAfterAccessCountsFromEachEntrysLastUse(int minutes) {
    var expiring = onClock(byReference().setExpireAfterAccess(ofMinutes(10)));
    expiring.store.put("idle", "v");
    expiring.store.put("read", "v");
    pass(ofMinutes(2));
    expiring.store.get("read");

    expiring.setExpireAfterAccess(ofMinutes(minutes));

    pass(ofMinutes(minutes - 1));
    assertThat(expiring.keySet()).containsOnly("read");
    expiring.store.get("read");
    pass(ofMinutes(minutes - 1));
    assertThat(expiring.keySet()).containsOnly("read");
    pass(ofMinutes(2));
    assertThat(expiring.keySet()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 20})
  void readsDoNotCarryAnEntryPastANewLimitAfterWrite(int minutes) {
    var both =
        onClock(
            byReference().setExpireAfterWrite(ofMinutes(10)).setExpireAfterAccess(ofMinutes(3)));
    both.store.put("k", "v");

    both.setExpireAfterWrite(ofMinutes(minutes));

    for (int minute = 1; minute < minutes; minute++) {
      pass(ofMinutes(1));
      assertThat(both.store.get("k")).as("minute %d", minute).isEqualTo("v");
    }
    pass(ofMinutes(1));
    assertThat(both.store.get("k")).isNull();
  }

  @Test
  void aNewLimitSparesOwnLifetimesAndRevivesNothing() {
    var expiring = onClock(byReference().setExpireAfterWrite(ofMinutes(1)));
    expiring.store.put("expired", "v");
    expiring.store.put("own", "v", ofMinutes(10));
    pass(ofMinutes(2));

    expiring.setExpireAfterWrite(Duration.ofDays(1_000_000));
    assertThat(expiring.keySet()).containsOnly("own");
    expiring.store.put("lasting", "v");
    expiring.setExpireAfterWrite(Duration.ZERO);

    assertThat(expiring.keySet()).containsOnly("own");
  }

  @Test
  void onlyWhatWasConfiguredCanBeChanged() {
    assertThatIllegalStateException()
        .isThrownBy(() -> caffeine.setMaximumSize(1))
        .withMessageContainingAll("plain", "maximum-size");
    assertThatIllegalStateException()
        .isThrownBy(() -> caffeine.setExpireAfterWrite(ofMinutes(1)))
        .withMessageContainingAll("plain", "expire-after-write");
    assertThatIllegalStateException()
        .isThrownBy(() -> caffeine.setExpireAfterAccess(ofMinutes(1)))
        .withMessageContainingAll("plain", "expire-after-access");
    assertThatIllegalArgumentException().isThrownBy(() -> caffeine.setMaximumSize(-1));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> caffeine.setExpireAfterWrite(ofMinutes(-1)));
  }
}
