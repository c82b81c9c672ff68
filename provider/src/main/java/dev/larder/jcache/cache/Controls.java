package dev.larder.jcache.cache;

import dev.larder.config.CacheSettings;
import dev.larder.config.Setting;
import dev.larder.core.curve.HitRatioCurve;
import dev.larder.core.engine.Bounds;
import dev.larder.core.engine.Entries;
import dev.larder.core.engine.Room;
import dev.larder.jcache.management.BeanSwitch;
import dev.larder.jcache.management.ConfigurationBean;
import java.util.concurrent.locks.ReentrantLock;
import javax.cache.Cache;
import javax.cache.configuration.CacheEntryListenerConfiguration;
import javax.cache.configuration.Configuration;
import javax.cache.configuration.MutableConfiguration;
import org.jspecify.annotations.Nullable;

/** The part of a cache's configuration that can change while it runs, and its MBeans. */
public final class Controls<K, V> {
  private final String name;
  private final ResolvedConfiguration<K, V> resolved;
  private final Room<K, V> room;
  private final Reporter<K, V> reporter;
  private final ReentrantLock lock = new ReentrantLock();
  private final MutableConfiguration<K, V> configuration;
  private final BeanSwitch statisticsBean;
  private final BeanSwitch configurationBean;
  private final BeanSwitch larderBean;
  private boolean closed;

  Controls(
      Cache<K, V> cache,
      ResolvedConfiguration<K, V> resolved,
      Entries<K, V> entries,
      Reporter<K, V> reporter) {
    this.name = cache.getName();
    this.resolved = resolved;
    this.room = entries.room();
    this.reporter = reporter;
    configuration = new MutableConfiguration<>(resolved.jcache());
    String keys =
        BeanSwitch.managerKey(cache.getCacheManager().getURI()) + "," + BeanSwitch.cacheKey(name);
    statisticsBean =
        new BeanSwitch("javax.cache:type=CacheStatistics," + keys, reporter::statistics);
    configurationBean =
        new BeanSwitch(
            "javax.cache:type=CacheConfiguration," + keys,
            () -> new ConfigurationBean(this::standard));
    larderBean =
        new BeanSwitch(
            "dev.larder:type=Cache," + keys,
            () -> CacheBean.of(cache, entries, reporter, this::settings));
  }

  /** Switches on what the configuration asks for. */
  void start() {
    configuration.getCacheEntryListenerConfigurations().forEach(reporter.events()::register);
    reporter.setCurveEnabled(resolved.settings().isOn(Setting.HIT_RATIO_CURVE));
    setStatisticsEnabled(configuration.isStatisticsEnabled());
    setManagementEnabled(configuration.isManagementEnabled());
  }

  public void setStatisticsEnabled(boolean enabled) {
    change(
        () -> {
          statisticsBean.set(enabled);
          reporter.statistics().setEnabled(enabled);
          configuration.setStatisticsEnabled(enabled);
        });
  }

  public void setManagementEnabled(boolean enabled) {
    change(
        () -> {
          configurationBean.set(enabled);
          larderBean.set(enabled);
          configuration.setManagementEnabled(enabled);
        });
  }

  void register(CacheEntryListenerConfiguration<K, V> listener) {
    change(
        () -> {
          configuration.addCacheEntryListenerConfiguration(listener);
          try {
            reporter.events().register(listener);
          } catch (RuntimeException | Error e) {
            configuration.removeCacheEntryListenerConfiguration(listener);
            throw e;
          }
        });
  }

  void deregister(CacheEntryListenerConfiguration<K, V> listener) {
    change(() -> configuration.removeCacheEntryListenerConfiguration(listener));
    reporter.events().deregister(listener);
  }

  /** Returns a copy of the configuration in force. */
  <C extends Configuration<K, V>> C configuration(Class<C> type) {
    Configuration<K, V> copy = standard();
    if (!type.isInstance(copy)) {
      copy = resolved.toLarderConfiguration(standard(), settings());
    }
    if (!type.isInstance(copy)) {
      throw new IllegalArgumentException(
          "Cache '" + name + "' has no configuration of " + type.getName());
    }
    return type.cast(copy);
  }

  /** Returns the settings in force now. */
  public CacheSettings settings() {
    MutableConfiguration<K, V> standard = standard();
    long maxEntries = room.maxEntries();
    long maxBytes = room.maxWeight();
    return resolved
        .settings()
        .with(Setting.MAX_ENTRIES, maxEntries == Bounds.NONE ? null : maxEntries)
        .with(Setting.MAX_BYTES, maxBytes == Bounds.NONE ? null : maxBytes)
        .with(Setting.STATISTICS, standard.isStatisticsEnabled())
        .with(Setting.MANAGEMENT, standard.isManagementEnabled())
        .with(Setting.HIT_RATIO_CURVE, reporter.curve() != null);
  }

  /** Returns null while the curve is off. */
  public @Nullable HitRatioCurve curve() {
    return reporter.curve();
  }

  void close() {
    change(
        () -> {
          closed = true;
          statisticsBean.set(false);
          configurationBean.set(false);
          larderBean.set(false);
        });
  }

  private MutableConfiguration<K, V> standard() {
    lock.lock();
    try {
      return new MutableConfiguration<>(configuration);
    } finally {
      lock.unlock();
    }
  }

  private void change(Runnable change) {
    lock.lock();
    try {
      if (!closed) {
        change.run();
      }
    } finally {
      lock.unlock();
    }
  }
}
