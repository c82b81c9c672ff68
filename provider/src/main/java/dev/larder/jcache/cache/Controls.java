package dev.larder.jcache.cache;

import dev.larder.config.CacheSettings;
import dev.larder.config.Setting;
import dev.larder.core.store.Store;
import dev.larder.jcache.management.BeanSwitch;
import dev.larder.jcache.management.ConfigurationBean;
import java.util.concurrent.locks.ReentrantLock;
import javax.cache.configuration.CacheEntryListenerConfiguration;
import javax.cache.configuration.Configuration;
import javax.cache.configuration.MutableConfiguration;

/** The part of a cache's configuration that can change while it runs, and its MBeans. */
public final class Controls<K, V> {
  private final Parts<K, V> parts;
  private final Heap<K, V> heap;
  private final Traffic traffic;
  private final ReentrantLock lock = new ReentrantLock();
  private final MutableConfiguration<K, V> configuration;
  private final BeanSwitch statisticsBean;
  private final BeanSwitch configurationBean;
  private final BeanSwitch larderBean;
  private boolean closed;

  Controls(Parts<K, V> parts, Storage<K, V> storage, Traffic traffic) {
    this.parts = parts;
    this.heap = storage.heap();
    this.traffic = traffic;
    configuration = new MutableConfiguration<>(parts.configuration().jcache());
    String keys =
        BeanSwitch.managerKey(parts.context().manager().getURI())
            + ","
            + BeanSwitch.cacheKey(parts.name());
    statisticsBean = new BeanSwitch("javax.cache:type=CacheStatistics," + keys, parts::statistics);
    configurationBean =
        new BeanSwitch(
            "javax.cache:type=CacheConfiguration," + keys,
            () -> new ConfigurationBean(this::standard));
    larderBean =
        new BeanSwitch(
            "dev.larder:type=Cache," + keys,
            () -> CacheBean.of(parts, storage, traffic, this::settings));
  }

  /** Switches on what the configuration asks for. */
  void start() {
    configuration.getCacheEntryListenerConfigurations().forEach(parts.events()::register);
    traffic.setCurveEnabled(parts.configuration().settings().isOn(Setting.HIT_RATIO_CURVE));
    setStatisticsEnabled(configuration.isStatisticsEnabled());
    setManagementEnabled(configuration.isManagementEnabled());
  }

  public void setStatisticsEnabled(boolean enabled) {
    change(
        () -> {
          statisticsBean.set(enabled);
          parts.statistics().setEnabled(enabled);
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
            parts.events().register(listener);
          } catch (RuntimeException | Error e) {
            configuration.removeCacheEntryListenerConfiguration(listener);
            throw e;
          }
        });
  }

  void deregister(CacheEntryListenerConfiguration<K, V> listener) {
    change(() -> configuration.removeCacheEntryListenerConfiguration(listener));
    parts.events().deregister(listener);
  }

  /** Returns a copy of the configuration in force. */
  <C extends Configuration<K, V>> C configuration(Class<C> type) {
    Configuration<K, V> copy = standard();
    if (!type.isInstance(copy)) {
      copy = parts.configuration().toLarderConfiguration(standard(), settings());
    }
    if (!type.isInstance(copy)) {
      throw new IllegalArgumentException(
          "Cache '" + parts.name() + "' has no configuration of " + type.getName());
    }
    return type.cast(copy);
  }

  /** Returns the settings in force now. */
  public CacheSettings settings() {
    MutableConfiguration<K, V> standard = standard();
    long maxEntries = heap.store().maxEntries();
    long maxBytes = heap.store().maxWeight();
    return parts
        .configuration()
        .settings()
        .with(Setting.MAX_ENTRIES, maxEntries == Store.UNBOUNDED ? null : maxEntries)
        .with(Setting.MAX_BYTES, maxBytes == Store.UNBOUNDED ? null : maxBytes)
        .with(Setting.STATISTICS, standard.isStatisticsEnabled())
        .with(Setting.MANAGEMENT, standard.isManagementEnabled())
        .with(Setting.HIT_RATIO_CURVE, traffic.curve() != null);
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
