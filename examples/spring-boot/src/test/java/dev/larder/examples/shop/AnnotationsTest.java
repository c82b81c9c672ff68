package dev.larder.examples.shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import javax.cache.annotation.CacheKey;
import javax.cache.annotation.CacheRemove;
import javax.cache.annotation.CacheRemoveAll;
import javax.cache.annotation.CacheResult;
import javax.cache.annotation.CacheValue;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.CacheEvict;
import org.springframework.cache.annotation.CachePut;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;
import org.springframework.test.annotation.DirtiesContext;

/** Counts the calls that reach methods under Spring's and JSR-107's annotations. */
@SpringBootTest(properties = "spring.cache.cache-names=values,failures")
@Import(AnnotationsTest.Methods.class)
@DirtiesContext // Without the starter, all contexts in a JVM would share one JCache manager.
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class AnnotationsTest {
  static class Methods {
    private final AtomicInteger calls = new AtomicInteger();
    @Autowired @Lazy Methods proxy;

    public AtomicInteger calls() {
      return calls;
    }

    @Cacheable("values")
    public String plain(String key) {
      return key + calls.incrementAndGet();
    }

    @Cacheable("values")
    public String several(String first, Integer second, List<String> third) {
      return first + calls.incrementAndGet();
    }

    @Cacheable("values")
    public String noArguments() {
      return "call" + calls.incrementAndGet();
    }

    @Cacheable("values")
    public String nothing(String key) {
      calls.incrementAndGet();
      return null;
    }

    @Cacheable(cacheNames = "values", sync = true)
    public Optional<String> empty(String key) {
      calls.incrementAndGet();
      return Optional.empty();
    }

    @Cacheable(cacheNames = "values", key = "#key", sync = true)
    public String slow(String key, CountDownLatch release) throws InterruptedException {
      int call = calls.incrementAndGet();
      release.await();
      return key + call;
    }

    @Cacheable(cacheNames = "values", sync = true)
    public long fibonacci(int n) {
      calls.incrementAndGet();
      return n < 2 ? n : proxy.fibonacci(n - 1) + proxy.fibonacci(n - 2);
    }

    @Cacheable(cacheNames = "values", key = "#key", sync = true)
    public String nested(String key, String innerKey) {
      return proxy.inner(innerKey);
    }

    @Cacheable(cacheNames = "values", sync = true)
    public String inner(String key) {
      return key + calls.incrementAndGet();
    }

    @Cacheable(cacheNames = "values", sync = true)
    public String failing(String key) throws IOException {
      throw new IOException("call" + calls.incrementAndGet());
    }

    @CachePut(cacheNames = "values", key = "#key")
    public String put(String key, String value) {
      return value;
    }

    @CacheEvict("values")
    public void evict(String key) {}

    @CacheEvict(cacheNames = "values", allEntries = true)
    public void clear() {}

    @CacheEvict(cacheNames = "values", allEntries = true, beforeInvocation = true)
    public void clearFirst() {}

    @CacheResult(cacheName = "values")
    public String standardResult(String key, int variant) {
      return key + calls.incrementAndGet();
    }

    @CacheResult(cacheName = "values", exceptionCacheName = "failures")
    public String standardFailure(String key) {
      throw new IllegalStateException("call" + calls.incrementAndGet());
    }

    @javax.cache.annotation.CachePut(cacheName = "values")
    public void standardPut(
        @CacheKey String key, @CacheKey int variant, @CacheValue String value) {}

    @CacheRemove(cacheName = "values")
    public void standardRemove(String key, int variant) {}

    @CacheRemoveAll(cacheName = "values")
    public void standardRemoveAll() {}
  }

  @Autowired Methods methods;
  @Autowired CacheManager caches;

  @BeforeEach
  void startCold() {
    caches.getCache("values").clear();
    methods.calls().set(0);
  }

  @Test
  void aMethodRunsOncePerKey() {
    assertThat(List.of(methods.plain("a"), methods.plain("b"), methods.plain("a")))
        .containsExactly("a1", "b2", "a1");
    assertThat(methods.noArguments()).isEqualTo(methods.noArguments());
  }

  @Test
  void severalArgumentsFormOneKey() {
    assertThat(methods.several("a", 1, List.of("x"))).isEqualTo("a1");
    assertThat(methods.several("a", null, List.of("x"))).isEqualTo("a2");
    assertThat(methods.several("a", 1, new ArrayList<>(List.of("x")))).isEqualTo("a1");
    assertThat(methods.several("a", null, List.of("x"))).isEqualTo("a2");
  }

  @Test
  void nullAndEmptyResultsAreCached() {
    for (int round = 0; round < 2; round++) {
      assertThat(methods.nothing("a")).isNull();
      assertThat(methods.empty("b")).isEmpty();
    }
    assertThat(methods.calls()).hasValue(2);
  }

  @Test
  void synchronizedCallersShareOneCallAndHoldUpNoOtherKey() throws Exception {
    var release = new CountDownLatch(1);
    List<FutureTask<String>> callers = new ArrayList<>();
    for (int i = 0; i < 8; i++) {
      callers.add(startUntilItWaits(() -> methods.slow("a", release)));
    }

    assertThat(methods.inner("b")).isEqualTo("b2");
    release.countDown();
    for (FutureTask<String> caller : callers) {
      assertThat(caller.get()).isEqualTo("a1");
    }
    assertThat(methods.calls()).hasValue(2);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anEvictionDuringASynchronizedCallLeavesNoStaleValue(boolean allEntries) throws Exception {
    var release = new CountDownLatch(1);
    var caller = startUntilItWaits(() -> methods.slow("a", release));
    Runnable eviction = allEntries ? methods::clear : () -> methods.evict("a");
    var evictor = startUntilItWaits(Executors.callable(eviction));
    release.countDown();
    evictor.get();

    assertThat(caller.get()).isEqualTo("a1");
    assertThat(methods.slow("a", release)).isEqualTo("a2");
  }

  @Test
  void synchronizedMethodsNest() {
    assertThat(methods.fibonacci(40)).isEqualTo(102_334_155);
    assertThat(methods.calls()).hasValue(41);
  }

  @Test
  void synchronizedMethodsNestOnTheSameKeyAndOnTheSameHashCode() {
    assertThat(methods.nested("a", "a")).isEqualTo(methods.nested("a", "a")).isEqualTo("a1");
    assertThat(methods.nested("Aa", "BB")).isEqualTo(methods.inner("BB")).isEqualTo("BB2");
  }

  @Test
  void aCheckedExceptionArrivesUnwrappedAndIsNotCached() {
    for (String message : List.of("call1", "call2")) {
      assertThatThrownBy(() -> methods.failing("a"))
          .isExactlyInstanceOf(IOException.class)
          .hasMessage(message);
    }
  }

  @Test
  void putReplacesAndEvictRemovesOneKey() {
    methods.plain("a");
    methods.plain("b");
    methods.put("a", "new");
    assertThat(methods.plain("a")).isEqualTo("new");

    methods.evict("a");
    assertThat(List.of(methods.plain("a"), methods.plain("b"))).containsExactly("a3", "b2");
  }

  @Test
  void allEntriesCanBeEvicted() {
    methods.plain("a");
    methods.clear();
    assertThat(methods.plain("a")).isEqualTo("a2");

    methods.clearFirst();
    assertThat(methods.plain("a")).isEqualTo("a3");
  }

  @Test
  void theStandardAnnotationsWork() {
    assertThat(methods.standardResult("a", 1)).isEqualTo(methods.standardResult("a", 1));
    methods.standardPut("a", 1, "new");
    assertThat(methods.standardResult("a", 1)).isEqualTo("new");
    methods.standardRemove("a", 1);
    assertThat(methods.standardResult("a", 1)).isEqualTo("a2");
    methods.standardRemoveAll();
    assertThat(methods.standardResult("a", 1)).isEqualTo("a3");
  }

  @Test
  void theStandardExceptionCacheWorks() {
    for (int round = 0; round < 2; round++) {
      assertThatThrownBy(() -> methods.standardFailure("a")).hasMessage("call1");
    }
  }

  /** Returns once the slow method has been entered, and the task is waiting or done. */
  private <T> FutureTask<T> startUntilItWaits(Callable<T> call) {
    var task = new FutureTask<>(call);
    var thread = new Thread(task);
    thread.start();
    while (methods.calls().get() == 0 || thread.getState() == Thread.State.RUNNABLE) {
      Thread.onSpinWait();
    }
    return task;
  }
}
