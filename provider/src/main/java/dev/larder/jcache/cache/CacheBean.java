package dev.larder.jcache.cache;

import static javax.management.openmbean.SimpleType.BOOLEAN;
import static javax.management.openmbean.SimpleType.DOUBLE;
import static javax.management.openmbean.SimpleType.LONG;
import static javax.management.openmbean.SimpleType.STRING;

import dev.larder.config.CacheSettings;
import dev.larder.config.Setting;
import dev.larder.core.curve.HitRatioCurve;
import dev.larder.core.engine.Bounds;
import dev.larder.core.engine.Entries;
import dev.larder.core.engine.Room;
import dev.larder.core.load.LoadCounts;
import dev.larder.core.store.RemovalCause;
import dev.larder.jcache.management.OpenBean;
import dev.larder.jcache.management.OpenBean.Parameter;
import dev.larder.jcache.management.OpenRows;
import dev.larder.jcache.management.OpenRows.Column;
import dev.larder.jcache.management.SizeCurve;
import dev.larder.jcache.management.Statistics;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import javax.cache.Cache;
import javax.management.openmbean.CompositeData;
import javax.management.openmbean.TabularData;

/** Declares Larder's own MBean for a cache. The names here are promised to users. */
final class CacheBean {
  private static final OpenRows CURVE =
      new OpenRows(
          "HitRatioCurve",
          "The hit ratio at another size",
          List.of(
              new Column("factor", DOUBLE, "The size, as a multiple of the present one"),
              new Column("entries", LONG, "The size in entries"),
              new Column("bytes", LONG, "The size in bytes, or -1 if entries are not weighed"),
              new Column("hitRatio", DOUBLE, "The share of gets that would hit, from 0 to 1")));
  private static final OpenRows SETTINGS =
      new OpenRows(
          "Settings",
          "The settings in force",
          Setting.perCache().stream()
              .map(setting -> new Column(setting.name(), STRING, setting.description()))
              .toList());

  private final Room<?, ?> room;
  private final Reporter<?, ?> reporter;
  private final OpenBean bean;

  private CacheBean(String name, Room<?, ?> room, Reporter<?, ?> reporter) {
    this.room = room;
    this.reporter = reporter;
    bean = new OpenBean("The size, bounds and evictions of cache '" + name + "'");
  }

  static OpenBean of(
      Cache<?, ?> shown,
      Entries<?, ?> entries,
      Reporter<?, ?> reporter,
      Supplier<CacheSettings> settings) {
    var cache = new CacheBean(shown.getName(), entries.room(), reporter);
    cache.addSize();
    cache.addDepartures();
    cache.addHits(reporter.statistics(), entries);
    cache.addLoads(entries.loadCounts());
    cache.addCurve();
    cache.addOperations(shown);
    return cache.bean.attribute(
        "Settings", SETTINGS.rowType(), "The settings in force", () -> settingsRow(settings.get()));
  }

  private void addSize() {
    bean.attribute("Entries", LONG, "Entries on the heap", room::count)
        .attribute(
            "Bytes", LONG, "Their estimated bytes, or -1 if no bound needs them", room::bytes)
        .attribute(
            "MaxEntries",
            LONG,
            "The bound on entries, or 0 for none. Lowering it evicts at once",
            () -> shown(room.maxEntries()),
            bound -> room.setMaxEntries(meant(bound)))
        .attribute(
            "MaxBytes",
            LONG,
            "The bound on bytes, or 0 for none. Lowering it evicts at once",
            () -> shown(room.maxWeight()),
            bound -> room.setMaxBytes(meant(bound)))
        .attribute(
            "SharesBudget",
            BOOLEAN,
            "Whether the manager's budget bounds the cache, for want of a bound of its own",
            room::sharesBudget);
  }

  private void addDepartures() {
    bean.attribute("Evictions", LONG, "Entries evicted for any cause", room::evictionCount);
    addCount("EvictionsByBound", RemovalCause.BOUND, "Entries evicted for MaxEntries or MaxBytes");
    addCount("EvictionsByBudget", RemovalCause.BUDGET, "Entries evicted for the manager's budget");
    addCount("EvictionsOversized", RemovalCause.OVERSIZED, "Entries too large to be kept at all");
    addCount("EvictionsByTrim", RemovalCause.TRIMMED, "Entries evicted by the trim operation");
    addCount("Expirations", RemovalCause.EXPIRED, "Entries whose lifetime ended on the heap");
  }

  private void addCount(String name, RemovalCause cause, String description) {
    bean.attribute(name, LONG, description, () -> room.removalCount(cause));
  }

  private void addHits(Statistics statistics, Entries<?, ?> entries) {
    bean.attribute(
            "HeapHits", LONG, "Hits on the heap, while statistics are on", statistics::heapHits)
        .attribute(
            "SecondLevelHits",
            LONG,
            "Hits on disk or in Redis, while statistics are on",
            statistics::secondLevelHits)
        .attribute(
            "UnsupportedKeys",
            LONG,
            "Uses of keys that disk or Redis cannot hold",
            entries::unsupportedKeys);
  }

  private void addLoads(LoadCounts loads) {
    bean.attribute("Loads", LONG, "Calls to the loader, failed ones included", loads::calls)
        .attribute("LoadFailures", LONG, "Calls that threw", loads::failures)
        .attribute(
            "LoadTimeMillis",
            LONG,
            "Total time spent in the loader",
            () -> TimeUnit.NANOSECONDS.toMillis(loads.totalNanos()))
        .attribute(
            "StaleAnswers",
            LONG,
            "Callers given an expired value because the load failed",
            loads::staleAnswers)
        .attribute(
            "Refreshes",
            LONG,
            "Keys reloaded in the background, failed ones included",
            loads::refreshes)
        .attribute("RefreshFailures", LONG, "Refreshes that failed", loads::refreshFailures);
  }

  private void addCurve() {
    bean.attribute(
            "HitRatioCurveEnabled",
            BOOLEAN,
            "Whether traffic is sampled for the curve. Switching it off forgets the curve",
            () -> reporter.curve() != null,
            reporter::setCurveEnabled)
        .attribute(
            "HitRatioCurve",
            CURVE.tableType(),
            "The hit ratio of LRU at 1/8 to 8 times the present size; empty until gets are sampled",
            this::curveTable)
        .query(
            "hitRatioAt",
            DOUBLE,
            "Returns the hit ratio of LRU at any size, from 0 to 1; NaN until gets are sampled",
            arguments -> hitRatioAt(notNegative(arguments.get(0))),
            new Parameter("entries", LONG, "The size to ask about"));
  }

  private void addOperations(Cache<?, ?> cache) {
    bean.action(
            "trim",
            "Evicts the coldest entries from the heap, and leaves the bounds as they are",
            arguments -> room.trim(notNegative(arguments.get(0)), Bounds.NONE),
            new Parameter("entries", LONG, "How many entries to keep"))
        .action(
            "clear",
            "Empties every level of the cache, without telling listeners or the writer",
            arguments -> cache.clear());
  }

  private double hitRatioAt(long entries) {
    HitRatioCurve curve = reporter.curve();
    return curve == null ? Double.NaN : curve.hitRatio(entries);
  }

  private TabularData curveTable() {
    return CURVE.table(
        SizeCurve.of(room, reporter.curve()).points().stream()
            .map(at -> CURVE.row(at.factor(), at.entries(), at.bytes(), at.hitRatio()))
            .toList());
  }

  private static CompositeData settingsRow(CacheSettings settings) {
    Map<String, String> texts = settings.describe();
    return SETTINGS.row(
        Setting.perCache().stream().map(each -> texts.getOrDefault(each.name(), "none")).toArray());
  }

  private static long shown(long bound) {
    return bound == Bounds.NONE ? 0 : bound;
  }

  private static long meant(long bound) {
    return bound == 0 ? Bounds.NONE : bound;
  }

  private static long notNegative(Object argument) {
    long entries = (Long) argument;
    if (entries < 0) {
      throw new IllegalArgumentException("entries must not be negative, but is " + entries);
    }
    return entries;
  }
}
