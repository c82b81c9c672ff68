package dev.larder.stress.differential;

import dev.larder.stress.differential.Listener.Role;
import dev.larder.stress.differential.Setup.Hearing;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Supplier;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.CacheEntryListenerConfiguration;
import javax.cache.configuration.Factory;
import javax.cache.configuration.MutableCacheEntryListenerConfiguration;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.event.CacheEntryEventFilter;
import javax.cache.expiry.AccessedExpiryPolicy;
import javax.cache.expiry.CreatedExpiryPolicy;
import javax.cache.expiry.Duration;
import javax.cache.expiry.EternalExpiryPolicy;
import javax.cache.expiry.ExpiryPolicy;
import javax.cache.expiry.ModifiedExpiryPolicy;
import javax.cache.expiry.TouchedExpiryPolicy;
import javax.cache.management.CacheStatisticsMXBean;
import javax.cache.processor.MutableEntry;

/** One provider's cache, with an application around it that notes all it can see. */
abstract class Subject implements AutoCloseable {
  final Setup setup;
  final Cache<Integer, Box> cache;
  final BlockingQueue<Heard> heard = new LinkedBlockingQueue<>();
  Step step;
  Outcome outcome;
  private final List<Box> boxesInHand = new ArrayList<>();
  private final CacheEntryListenerConfiguration<Integer, Box> passingListener =
      new MutableCacheEntryListenerConfiguration<>(
          () -> new Listener(Role.PASSING, true, heard::add), null, true, true);
  private boolean passingListenerIsOn;

  Subject(CacheManager manager, MutableConfiguration<Integer, Box> configuration, Setup setup) {
    this.setup = setup;
    Application application = new Application(this);
    configuration
        .setTypes(Integer.class, Box.class)
        .setStoreByValue(setup.byValue())
        .setStatisticsEnabled(true)
        .setCacheLoaderFactory(() -> application)
        .setReadThrough(setup.readThrough())
        .setCacheWriterFactory(() -> application)
        .setWriteThrough(setup.writeThrough())
        .setExpiryPolicyFactory(expiryPolicy(setup, application));
    if (setup.listener() != Hearing.NONE) {
      boolean filtered = setup.listener() == Hearing.FILTERED_WITHOUT_OLD_VALUES;
      CacheEntryEventFilter<Integer, Box> filter = event -> event.getKey() % 2 == 0;
      configuration.addCacheEntryListenerConfiguration(
          new MutableCacheEntryListenerConfiguration<>(
              () -> new Listener(Role.CONFIGURED, !filtered, heard::add),
              filtered ? () -> filter : null,
              !filtered,
              setup.listener() != Hearing.ASYNCHRONOUS));
    }
    cache = manager.createCache("differential", configuration);
  }

  private static Factory<ExpiryPolicy> expiryPolicy(Setup setup, ExpiryPolicy scripted) {
    return switch (setup.expiry()) {
      case ETERNAL -> EternalExpiryPolicy.factoryOf();
      case CREATED -> CreatedExpiryPolicy.factoryOf(Duration.ONE_DAY);
      case ACCESSED -> AccessedExpiryPolicy.factoryOf(Duration.ONE_DAY);
      case MODIFIED -> ModifiedExpiryPolicy.factoryOf(Duration.ONE_DAY);
      case TOUCHED -> TouchedExpiryPolicy.factoryOf(Duration.ONE_DAY);
      case SCRIPTED -> () -> scripted;
    };
  }

  abstract CacheStatisticsMXBean statistics();

  /** Returns the entry that a processor is to work on. */
  MutableEntry<Integer, Box> entryFor(MutableEntry<Integer, Box> given) {
    return given;
  }

  Outcome run(Step step) {
    this.step = step;
    outcome = new Outcome();
    CacheStatisticsMXBean statistics = statistics();
    statistics.clear();
    try {
      step.operation().run(this, step);
    } catch (RuntimeException e) {
      outcome.results.put(Outcome.WHOLE, Outcome.threw(e.getClass()));
    }
    // A cache that stores by value must not notice this.
    if (setup.byValue()) {
      boxesInHand.forEach(box -> box.number = -1);
    }
    boxesInHand.clear();
    for (int key = 0; key < Step.KEYS; key++) {
      if (cache.containsKey(key)) {
        outcome.keysAfter.add(key);
      }
    }
    outcome.hits = statistics.getCacheHits();
    outcome.misses = statistics.getCacheMisses();
    outcome.puts = statistics.getCachePuts();
    outcome.removals = statistics.getCacheRemovals();
    outcome.evictions = statistics.getCacheEvictions();
    return outcome;
  }

  Box box(int number) {
    Box box = new Box(number);
    boxesInHand.add(box);
    return box;
  }

  void note(int key, Supplier<?> call) {
    Object result;
    try {
      result = call.get();
    } catch (RuntimeException e) {
      result = Outcome.threw(e.getClass());
    }
    if (result instanceof Box box) {
      boxesInHand.add(box);
    }
    outcome.results.merge(key, String.valueOf(result), (first, next) -> first + ", " + next);
  }

  void switchPassingListener() {
    if (passingListenerIsOn) {
      cache.deregisterCacheEntryListener(passingListener);
    } else {
      cache.registerCacheEntryListener(passingListener);
    }
    passingListenerIsOn = !passingListenerIsOn;
  }

  @Override
  public void close() {
    cache.close();
  }
}
