package dev.larder.guarantees;

import static dev.larder.guarantees.FailingUserCodeTest.Part.EQUALS;
import static dev.larder.guarantees.FailingUserCodeTest.Part.EXPIRY_POLICY;
import static dev.larder.guarantees.FailingUserCodeTest.Part.FILTER;
import static dev.larder.guarantees.FailingUserCodeTest.Part.HASH_CODE;
import static dev.larder.guarantees.FailingUserCodeTest.Part.LISTENER;
import static dev.larder.guarantees.FailingUserCodeTest.Part.LOADER;
import static dev.larder.guarantees.FailingUserCodeTest.Part.PROCESSOR;
import static dev.larder.guarantees.FailingUserCodeTest.Part.WEIGHER;
import static dev.larder.guarantees.FailingUserCodeTest.Part.WRITER;
import static dev.larder.testing.Threads.result;
import static dev.larder.testing.Threads.sneak;
import static dev.larder.testing.Threads.start;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.larder.jcache.LarderCache;
import dev.larder.jcache.Weigher;
import dev.larder.testing.Database;
import dev.larder.testing.Heard;
import java.time.Duration;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import javax.cache.CacheException;
import javax.cache.configuration.MutableCacheEntryListenerConfiguration;
import javax.cache.event.CacheEntryEventFilter;
import javax.cache.event.CacheEntryListenerException;
import javax.cache.expiry.ExpiryPolicy;
import javax.cache.integration.CacheLoaderException;
import javax.cache.integration.CacheWriterException;
import javax.cache.processor.EntryProcessorException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Every kind of user code, in every operation that runs it, misbehaving in every way. */
class FailingUserCodeTest extends CacheFixture {
  /** What the caller gets for the part's exception, and whether the operation still happens. */
  enum Part {
    LOADER(CacheLoaderException.class, false),
    WRITER(CacheWriterException.class, false),
    PROCESSOR(EntryProcessorException.class, false),
    LISTENER(CacheEntryListenerException.class, true),
    FILTER(CacheEntryListenerException.class, true),
    EXPIRY_POLICY(null, true),
    WEIGHER(CacheException.class, false),
    HASH_CODE(Broken.class, false),
    EQUALS(Broken.class, false);

    final Class<? extends Exception> exception;
    final boolean happens;

    Part(Class<? extends Exception> exception, boolean happens) {
      this.exception = exception;
      this.happens = happens;
    }
  }

  /** An operation, what "present" and "absent" hold after it, and the parts that it runs. */
  enum Operation {
    GET_HIT("present=1", EXPIRY_POLICY, HASH_CODE, EQUALS),
    GET_MISS("absent=2 present=1", LOADER, LISTENER, FILTER, EXPIRY_POLICY, WEIGHER, HASH_CODE),
    GET_ALL("absent=2 present=1", LOADER, LISTENER, FILTER, EXPIRY_POLICY, WEIGHER, HASH_CODE),
    CREATE("absent=3 present=1", WRITER, LISTENER, FILTER, EXPIRY_POLICY, WEIGHER, HASH_CODE),
    UPDATE("present=3", WRITER, LISTENER, FILTER, EXPIRY_POLICY, WEIGHER, HASH_CODE, EQUALS),
    REPLACE("present=3", WRITER, LISTENER, FILTER, EXPIRY_POLICY, WEIGHER, HASH_CODE, EQUALS),
    PUT_ALL("absent=3 present=4", WRITER, LISTENER, EXPIRY_POLICY, WEIGHER, HASH_CODE, EQUALS),
    REMOVE("", WRITER, LISTENER, FILTER, HASH_CODE, EQUALS),
    REMOVE_ALL("", WRITER, LISTENER, FILTER, HASH_CODE, EQUALS),
    INVOKE("present=3", PROCESSOR, WRITER, LISTENER, FILTER, EXPIRY_POLICY, WEIGHER, EQUALS);

    final String outcome;

    @SuppressWarnings("ImmutableEnumChecker") // Made by List.of.
    final List<Part> parts;

    Operation(String outcome, Part... parts) {
      this.outcome = outcome;
      this.parts = List.of(parts);
    }
  }

  private record Trap(Part part, Runnable action) {}

  private static final class Broken extends RuntimeException {}

  private final AtomicReference<Trap> trap = new AtomicReference<>();
  private final Database<Key, Integer> rows = new Database<>();
  private final Heard<Key, Integer> witness = new Heard<>();
  private final Key present = new Key("present");
  private final Key absent = new Key("absent");
  private final Key other = new Key("other");
  private final Set<Key> both = new LinkedHashSet<>(List.of(absent, present));
  private final Map<Key, Integer> newValues = Map.of(absent, 3, present, 4);
  private LarderCache<Key, Integer> cache;

  static Stream<Arguments> sites() {
    return Arrays.stream(Operation.values())
        .flatMap(operation -> operation.parts.stream().map(part -> Arguments.of(part, operation)));
  }

  static Stream<Arguments> sitesOutsideKeys() {
    return sites().filter(site -> !EnumSet.of(HASH_CODE, EQUALS).contains(site.get()[0]));
  }

  @BeforeEach
  void createCache() {
    rows.afterRead(key -> reach(LOADER));
    rows.beforeWrite(key -> reach(WRITER));
    Weigher<Key, Integer> weigher = (key, value) -> reach(WEIGHER, value);
    cache =
        create(
            rows.configuration()
                .setStoreByValue(false)
                .setStatisticsEnabled(true)
                .setExpiryPolicyFactory(Policy::new)
                .setWeigherFactory(() -> weigher));
    Heard<Key, Integer> listener = new Heard<Key, Integer>().reacting(change -> reach(LISTENER));
    CacheEntryEventFilter<Key, Integer> filter = event -> reach(FILTER, true);
    cache.registerCacheEntryListener(
        new MutableCacheEntryListenerConfiguration<>(() -> listener, () -> filter, true, true));
    witness.on(cache);
    cache.put(new Key("present"), 1);
    rows.rows.put(absent, 2);
  }

  @ParameterizedTest
  @MethodSource("sites")
  void exceptionReachesTheCallerAsTheSpecificationNamesIt(Part part, Operation operation) {
    Broken broken = new Broken();

    Throwable thrown = runThrowing(part, operation, broken);

    if (part.exception == null) {
      assertThat(thrown).isNull();
      assertThat(logs.warnings()).hasSize(1);
    } else {
      assertThat(thrown).isExactlyInstanceOf(part.exception);
      assertThat(thrown instanceof Broken ? thrown : thrown.getCause()).isSameAs(broken);
    }
    assertWhole(part.happens ? operation.outcome : "present=1");
  }

  @ParameterizedTest
  @MethodSource("sites")
  void errorReachesTheCallerAsItIs(Part part, Operation operation) {
    Error error = new NoClassDefFoundError();

    Throwable thrown = runThrowing(part, operation, error);

    assertThat(thrown).isSameAs(part == EXPIRY_POLICY ? null : error);
    assertWhole(part.happens ? operation.outcome : "present=1");
  }

  @ParameterizedTest
  @MethodSource("sitesOutsideKeys")
  void interruptOfBlockedCodeCountsAsItsFailureAndIsKept(Part part, Operation operation) {
    trap.set(new Trap(part, gate::pass));
    var caller =
        start(
            () -> {
              Throwable thrown = catchThrowable(() -> run(operation));
              if (part.exception == null) {
                assertThat(thrown).isNull();
              } else {
                assertThat(thrown)
                    .isInstanceOf(part.exception)
                    .hasCauseInstanceOf(InterruptedException.class);
              }
              return Thread.interrupted();
            });
    gate.awaitArrivals(1);

    caller.thread().interrupt();

    assertThat(result(caller)).isTrue();
    assertWhole(part.happens ? operation.outcome : "present=1");
  }

  @ParameterizedTest
  @MethodSource("sites")
  void interruptFlagNeitherStopsTheCallNorIsLost(Part part, Operation operation) {
    trap.set(new Trap(part, () -> Thread.currentThread().interrupt()));

    run(operation);

    assertThat(Thread.interrupted()).isTrue();
    assertWhole(operation.outcome);
  }

  @ParameterizedTest
  @MethodSource("sites")
  void blockedCodeHoldsUpNoOtherKeyAndNoReader(Part part, Operation operation) {
    trap.set(new Trap(part, gate::pass));
    var caller = start(() -> run(operation));
    gate.awaitArrivals(1);

    useOtherKey();
    contents(cache);
    assertThat(caller.future()).isNotDone();

    gate.open();
    result(caller);
    assertWhole(operation.outcome);
  }

  @ParameterizedTest
  @MethodSource("sites")
  void codeMayCallBackIntoTheCache(Part part, Operation operation) {
    Runnable callBack =
        () -> {
          useOtherKey();
          contents(cache);
          both.forEach(key -> holding(cache, key, () -> {}));
        };
    trap.set(new Trap(part, callBack));

    run(operation);

    assertWhole(operation.outcome);
  }

  @Test
  void loaderExceptionInAProcessorIsWrappedForTheProcessor() {
    trap.set(new Trap(LOADER, () -> sneak(new Broken())));

    assertThatThrownBy(() -> increment(cache, absent))
        .isInstanceOf(EntryProcessorException.class)
        .hasCauseInstanceOf(CacheLoaderException.class);
    assertWhole("present=1");
  }

  @Test
  void negativeWeightIsRefusedBeforeTheWriterIsCalled() {
    assertThatThrownBy(() -> cache.put(present, -1))
        .isInstanceOf(CacheException.class)
        .hasMessageContainingAll(cache.getName(), "-1");
    assertWhole("present=1");
  }

  @Test
  void evictionAndExpiryDoNotCallAKeyThatHasGoneBad() {
    cache.put(other, 5, Duration.ofSeconds(1));
    trap.set(new Trap(HASH_CODE, () -> sneak(new Broken())));

    pass(2);
    cache.setMaxBytes(1);
    cache.clear();

    assertThat(trap.getAndSet(null)).isNotNull();
    assertThat(cache.size()).isZero();
  }

  private Throwable runThrowing(Part part, Operation operation, Throwable failure) {
    trap.set(new Trap(part, () -> sneak(failure)));
    return catchThrowable(() -> run(operation));
  }

  private void run(Operation operation) {
    switch (operation) {
      case GET_HIT -> cache.get(present);
      case GET_MISS -> cache.get(absent);
      case GET_ALL -> cache.getAll(both);
      case CREATE -> cache.putIfAbsent(absent, 3);
      case UPDATE -> cache.put(present, 3);
      case REPLACE -> cache.replace(present, 1, 3);
      case PUT_ALL -> cache.putAll(newValues);
      case REMOVE -> cache.remove(present);
      case REMOVE_ALL -> cache.removeAll(both);
      case INVOKE ->
          cache.invoke(
              present,
              (entry, arguments) -> {
                entry.setValue(3);
                return reach(PROCESSOR, null);
              });
    }
  }

  private void useOtherKey() {
    cache.put(other, 7);
    assertThat(increment(cache, other)).isEqualTo(8);
    assertThat(cache.getAndRemove(other)).isEqualTo(8);
  }

  /** No key is held, and contents, sizes, database, events and statistics all agree. */
  private void assertWhole(String expected) {
    assertThat(trap.get()).as("a trap that was never reached").isNull();
    assertFree(cache, both);
    Map<Key, Integer> contents = contents(cache);
    assertThat(contents.entrySet().stream().map(Object::toString).sorted())
        .containsExactly(expected.isEmpty() ? new String[0] : expected.split(" ", -1));
    assertThat(cache.size()).isEqualTo(contents.size());
    assertThat(cache.bytes()).isEqualTo(contents.values().stream().mapToLong(v -> v).sum());
    assertThat(rows.rows.entrySet().containsAll(contents.entrySet())).isTrue();

    Map<Key, Integer> mirror = new HashMap<>();
    for (var change : witness.changes()) {
      mirror.compute(
          change.key(), (key, old) -> change.type().equals("REMOVED") ? null : change.value());
    }
    assertThat(mirror).isEqualTo(contents);
    assertThat(cache.statistics().getCachePuts())
        .isEqualTo(rows.calls().stream().filter(call -> call.startsWith("write")).count());
    assertThat(cache.statistics().getCacheRemovals()).isEqualTo(witness.events("REMOVED").size());
  }

  private void reach(Part part) {
    Trap set = trap.get();
    if (set != null && set.part == part && trap.compareAndSet(set, null)) {
      set.action.run();
    }
  }

  private <T> T reach(Part part, T answer) {
    reach(part);
    return answer;
  }

  private final class Key {
    private final String name;

    Key(String name) {
      this.name = name;
    }

    @Override
    public int hashCode() {
      return reach(HASH_CODE, name.hashCode());
    }

    @Override
    public boolean equals(Object object) {
      return reach(EQUALS, object instanceof Key key && name.equals(key.name));
    }

    @Override
    public String toString() {
      return name;
    }
  }

  private final class Policy implements ExpiryPolicy {
    @Override
    public javax.cache.expiry.Duration getExpiryForCreation() {
      return reach(EXPIRY_POLICY, seconds(60));
    }

    @Override
    public javax.cache.expiry.Duration getExpiryForAccess() {
      return getExpiryForCreation();
    }

    @Override
    public javax.cache.expiry.Duration getExpiryForUpdate() {
      return getExpiryForCreation();
    }
  }
}
