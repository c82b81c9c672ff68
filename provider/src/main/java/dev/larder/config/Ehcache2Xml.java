package dev.larder.config;

import static dev.larder.config.PeerContext.unsupported;
import static dev.larder.config.Setting.EXPIRE_AFTER_ACCESS;
import static dev.larder.config.Setting.EXPIRE_AFTER_WRITE;
import static dev.larder.config.Setting.MAX_BYTES;
import static dev.larder.config.Setting.MAX_ENTRIES;
import static dev.larder.config.Spelling.concat;
import static dev.larder.config.Spelling.words;

import dev.larder.config.PeerSettings.Layer;
import dev.larder.core.EvictionPolicy;
import java.nio.file.Path;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads Ehcache 2's {@code <ehcache>}, in which 0 means no limit. Used once. */
final class Ehcache2Xml {
  private static final String HEAP_POOL = "maxBytesLocalHeap";
  private static final String OFF_HEAP_POOL = "maxBytesLocalOffHeap";
  private static final String DISK_POOL = "maxBytesLocalDisk";

  /** Besides the pools, these name or watch the manager, and say nothing about any cache. */
  private static final List<String> MANAGER_ATTRIBUTES =
      concat(
          List.of(HEAP_POOL, OFF_HEAP_POOL, DISK_POOL),
          words("name updateCheck monitoring dynamicConfig defaultTransactionTimeoutInSeconds"));

  private static final List<String> MANAGER_TUNING =
      words("sizeOfPolicy managementRESTService transactionManagerLookup");
  private static final List<String> CACHE_ATTRIBUTES =
      words(
          """
          name eternal timeToLiveSeconds timeToIdleSeconds maxEntriesLocalHeap maxElementsInMemory
          maxBytesLocalHeap memoryStoreEvictionPolicy overflowToDisk diskPersistent
          maxBytesLocalDisk overflowToOffHeap maxBytesLocalOffHeap maxMemoryOffHeap copyOnRead
          copyOnWrite statistics transactionalMode""");
  private static final List<String> TUNING_ATTRIBUTES =
      words("clearOnFlush logging cacheLoaderTimeoutMillis maxEntriesInCache");

  /** These had no effect in Ehcache either unless the cache used its disk. */
  private static final List<String> DISK_TUNING_ATTRIBUTES =
      words(
          """
          maxEntriesLocalDisk maxElementsOnDisk diskExpiryThreadIntervalSeconds
          diskSpoolBufferSizeMB diskAccessStripes""");

  private static final List<String> CACHE_TUNING = words("sizeOfPolicy searchable copyStrategy");
  private static final List<String> SHARING =
      words(
          """
          cacheManagerPeerProviderFactory cacheManagerPeerListenerFactory terracottaConfig
          terracotta bootstrapCacheLoaderFactory""");
  private static final List<String> PLUG_INS =
      words(
          """
          cacheManagerEventListenerFactory cacheEventListenerFactory cacheLoaderFactory cacheWriter
          cacheExtensionFactory cacheExceptionHandlerFactory cacheDecoratorFactory
          elementValueComparator""");
  private static final List<String> PATH_PROPERTIES =
      words("java.io.tmpdir user.home user.dir ehcache.disk.store.dir");

  private final XmlElement root;
  private final PeerContext context;
  private final EhcacheTiers tiers;
  private final Optional<XmlElement> diskStore;

  Ehcache2Xml(XmlElement root, PeerContext context) {
    this.root = root;
    this.context = context;
    this.tiers = new EhcacheTiers(context);
    this.diskStore = root.child("diskStore");
  }

  PeerSettings read() {
    check(root, MANAGER_ATTRIBUTES, words("diskStore defaultCache cache"), MANAGER_TUNING);
    Layer others = root.child("defaultCache").map(this::layerOf).orElse(Layer.EMPTY);
    Map<String, ListedCache> listed = new LinkedHashMap<>();
    Map<String, Layer> byName = new HashMap<>();
    for (XmlElement cache : root.children("cache")) {
      String name = cache.required("name").text();
      byName.put(name, layerOf(cache));
      if (listed.put(name, new ListedCache(name, cache.where(), Object.class, Object.class))
          != null) {
        throw new SettingsException(cache.where(), "the cache '" + name + "' is listed twice");
      }
    }
    root.attribute(OFF_HEAP_POOL)
        .ifPresent(pool -> context.ignore(pool.where(), "the manager's " + OFF_HEAP_POOL));
    root.attribute(DISK_POOL)
        .ifPresent(pool -> context.ignore(pool.where(), "the manager's " + DISK_POOL));
    long budget = size(root, HEAP_POOL);
    return new PeerSettings(
        List.copyOf(listed.values()), byName, others, budget == 0 ? null : budget, false);
  }

  private void check(
      XmlElement element, List<String> attributes, List<String> parts, List<String> tuning) {
    element.allow(attributes, concat(concat(parts, tuning), concat(SHARING, PLUG_INS)));
    for (XmlElement child : element.children()) {
      if (tuning.stream().anyMatch(child::is)) {
        context.ignore(child.where(), child.toString());
      } else if (parts.stream().noneMatch(child::is) && !isSwitchedOff(child)) {
        boolean shares =
            SHARING.stream().anyMatch(child::is)
                || child
                    .attribute("class")
                    .filter(type -> type.text().contains("Replicator"))
                    .isPresent();
        throw shares
            ? unsupported(
                child.where(),
                "replication or clustering, in " + child + ",",
                "share the cache through redis.uri")
            : unsupported(
                child.where(),
                child + ", which is on Ehcache's own interface,",
                "use JCache's listeners, loaders and writers in code");
      }
    }
  }

  /** Ehcache's sample file, which many have copied, holds factories with {@code class=""}. */
  private static boolean isSwitchedOff(XmlElement element) {
    if (element.is("terracotta")) {
      return element.attribute("clustered").filter(clustered -> !clustered.isTrue()).isPresent();
    } else if (element.is("cacheWriter")) {
      return element.children().isEmpty();
    }
    return !element.is("terracottaConfig") && element.attribute("class").isEmpty();
  }

  private Layer layerOf(XmlElement cache) {
    check(
        cache,
        concat(CACHE_ATTRIBUTES, concat(TUNING_ATTRIBUTES, DISK_TUNING_ATTRIBUTES)),
        words("persistence pinning"),
        CACHE_TUNING);
    ignore(cache, TUNING_ATTRIBUTES);
    Optional<XmlValue> transactions = cache.attribute("transactionalMode");
    if (transactions.isPresent() && !transactions.get().text().equalsIgnoreCase("off")) {
      throw unsupported(
          transactions.get().where(), "transactionalMode", "Larder takes no part in transactions");
    }
    CacheSettings settings =
        bounds(cache)
            .with(Setting.STORE_BY_VALUE, cache.isOn("copyOnRead") || cache.isOn("copyOnWrite"))
            .with(EXPIRE_AFTER_WRITE, lifetime(cache, "timeToLiveSeconds"))
            .with(EXPIRE_AFTER_ACCESS, lifetime(cache, "timeToIdleSeconds"));
    if (cache.attribute("statistics").isPresent()) {
      settings = settings.with(Setting.STATISTICS, cache.isOn("statistics"));
    }
    Optional<XmlValue> policy = cache.attribute("memoryStoreEvictionPolicy");
    return withDisk(
        policy.isEmpty() ? settings : settings.with(Setting.POLICY, policy(policy.get())), cache);
  }

  private CacheSettings bounds(XmlElement cache) {
    long entries =
        cache
            .attribute("maxEntriesLocalHeap", "maxElementsInMemory")
            .map(XmlValue::number)
            .orElse(0L);
    CacheSettings bounds = EhcacheTiers.bounded(CacheSettings.EMPTY, MAX_ENTRIES, entries);
    bounds = EhcacheTiers.bounded(bounds, MAX_BYTES, size(cache, HEAP_POOL));
    Optional<XmlValue> offHeap = cache.attribute(OFF_HEAP_POOL, "maxMemoryOffHeap");
    boolean overflows =
        cache.attribute("overflowToOffHeap").map(XmlValue::isTrue).orElse(offHeap.isPresent());
    if (overflows) {
      long bytes = offHeap.map(size -> bytes(size, OFF_HEAP_POOL)).orElse(0L);
      String what = offHeap.map(XmlValue::name).orElse("overflowToOffHeap");
      bounds = tiers.withOffHeap(bounds, bytes, cache.is("cache"), what, cache.where());
    }
    for (XmlElement pinning : cache.children("pinning")) {
      context
          .warnings()
          .add(
              pinning.where(),
              "<pinning> lifts the cache's own bound, but the cache shares larder.budget and may lose entries");
      bounds = CacheSettings.EMPTY;
    }
    return bounds;
  }

  private static @Nullable Duration lifetime(XmlElement cache, String attribute) {
    return cache
        .attribute(attribute)
        .filter(seconds -> !cache.isOn("eternal") && seconds.number() > 0)
        .map(seconds -> seconds.duration(ChronoUnit.SECONDS))
        .orElse(null);
  }

  private EvictionPolicy policy(XmlValue name) {
    EvictionPolicy nearest =
        name.oneOf(
            Map.of(
                "LRU", EvictionPolicy.LRU,
                "FIFO", EvictionPolicy.LRU,
                "CLOCK", EvictionPolicy.LRU,
                "LFU", EvictionPolicy.ADAPTIVE));
    if (!name.text().equalsIgnoreCase("LRU")) {
      context
          .warnings()
          .add(
              name.where(),
              "memoryStoreEvictionPolicy=\"%s\" becomes the nearest that Larder has, policy = %s"
                  .formatted(name.text(), Formats.lowerCase(nearest)));
    }
    return nearest;
  }

  private Layer withDisk(CacheSettings settings, XmlElement cache) {
    boolean persistent = cache.isOn("diskPersistent");
    Optional<XmlValue> cause = cache.attribute("overflowToDisk").filter(XmlValue::isTrue);
    if (cause.isEmpty() && persistent) {
      cause = cache.attribute("diskPersistent");
    }
    for (XmlElement persistence : cache.children("persistence")) {
      XmlValue strategy = persistence.allow("strategy", "synchronousWrites").required("strategy");
      if (strategy.text().equalsIgnoreCase("distributed")) {
        throw unsupported(
            strategy.where(),
            "clustering, in strategy=\"distributed\",",
            "share the cache through redis.uri");
      }
      persistent =
          strategy.oneOf(Map.of("none", false, "localTempSwap", false, "localRestartable", true));
      String what = "<persistence strategy=\"" + strategy.text() + "\">";
      cause =
          Optional.of(new XmlValue(what, "", strategy.where()))
              .filter(any -> !strategy.text().equalsIgnoreCase("none"));
    }
    if (cause.isEmpty()) {
      return new Layer(settings);
    }
    if (context.hasDisk().getAsBoolean()) {
      ignore(cache, DISK_TUNING_ATTRIBUTES);
    }
    long bytes = size(cache, DISK_POOL);
    return tiers.withDisk(
        settings,
        this::directory,
        bytes == 0 ? null : bytes,
        persistent,
        cause.get().name(),
        cause.get().where());
  }

  /** In this path, the bare names of four system properties stand for their values. */
  private Path directory() {
    XmlValue path =
        diskStore
            .flatMap(store -> store.allow("path").attribute("path"))
            .orElse(new XmlValue("path", "java.io.tmpdir", root.where()));
    String text = path.text();
    for (String property : PATH_PROPERTIES) {
      if (text.contains(property)) {
        text =
            text.replace(
                property, new XmlValue(path.name(), "${" + property + "}", path.where()).text());
      }
    }
    return EhcacheTiers.path(path, text);
  }

  private long size(XmlElement element, String pool) {
    return element
        .attribute(pool)
        .map(size -> bytes(size, element.is("ehcache") ? null : pool))
        .orElse(0L);
  }

  /** A percentage is of the manager's pool, and the manager's own is of the heap. */
  private long bytes(XmlValue size, @Nullable String pool) {
    String text = size.text();
    if (text.matches("0+[A-Za-z%]?")) {
      return 0;
    }
    long whole = pool == null ? Formats.maxHeap() : size(root, pool);
    if (whole == 0 && text.endsWith("%")) {
      throw size.bad("a percentage needs " + pool + " on <ehcache>");
    }
    try {
      return Units.parseBytesOrShare(text, whole);
    } catch (IllegalArgumentException e) {
      throw size.bad(e.getMessage());
    }
  }

  private void ignore(XmlElement cache, List<String> tuning) {
    for (String name : tuning) {
      cache.attribute(name).ifPresent(attribute -> context.ignore(attribute.where(), name));
    }
  }
}
