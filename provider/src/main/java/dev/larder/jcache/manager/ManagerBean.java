package dev.larder.jcache.manager;

import static javax.management.openmbean.SimpleType.BOOLEAN;
import static javax.management.openmbean.SimpleType.DOUBLE;
import static javax.management.openmbean.SimpleType.FLOAT;
import static javax.management.openmbean.SimpleType.LONG;
import static javax.management.openmbean.SimpleType.STRING;

import dev.larder.core.memory.SharedBudget;
import dev.larder.core.store.Budget;
import dev.larder.core.store.BudgetShare;
import dev.larder.jcache.cache.JCache;
import dev.larder.jcache.management.OpenBean;
import dev.larder.jcache.management.OpenBean.Parameter;
import dev.larder.jcache.management.OpenRows;
import dev.larder.jcache.management.OpenRows.Column;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import javax.management.openmbean.CompositeData;
import javax.management.openmbean.TabularData;

/** Declares the MBean of a manager. The names here are promised to users. */
final class ManagerBean {
  private static final OpenRows CACHES =
      new OpenRows(
          "Cache",
          "A cache and its size",
          List.of(
              new Column("name", STRING, "The cache's name"),
              new Column("entries", LONG, "Entries on the heap"),
              new Column("bytes", LONG, "Their estimated bytes, or -1 if no bound needs them")));
  private static final OpenRows CURVE =
      new OpenRows(
          "BudgetPoint",
          "The hit ratio that a cache would have with a part of the budget",
          List.of(
              new Column("bytes", LONG, "That part"),
              new Column("hitRatio", DOUBLE, "From 0 to 1")));
  private static final OpenRows SHARES =
      new OpenRows(
          "BudgetShare",
          "What a cache has of the budget, and what more would gain",
          List.of(
              new Column("name", STRING, "The cache's name"),
              new Column("bytes", LONG, "What it holds"),
              new Column("share", DOUBLE, "Those bytes as a part of BudgetInForce"),
              new Column("reservedBytes", LONG, "What other caches cannot take from it at present"),
              new Column("hitRatio", DOUBLE, "Its estimated hit ratio with the bytes it holds"),
              new Column("gain", DOUBLE, "What another tenth of the budget would add to that"),
              new Column("loadMillis", DOUBLE, "The mean time of a load, or 0 if Larder ran none"),
              new Column("curve", CURVE.tableType(), "Its hit ratio at each tenth of the budget")));
  private static final Parameter CACHE = new Parameter("cache", STRING, "The cache's name");
  private static final Parameter ENABLED = new Parameter("enabled", BOOLEAN, "On or off");

  private ManagerBean() {}

  /** Takes a live view of the manager's caches. */
  static OpenBean of(URI uri, SharedBudget shared, Map<String, JCache<?, ?>> caches) {
    Budget budget = shared.budget();
    return new OpenBean("The memory budget and the caches of manager " + uri)
        .attribute(
            "Budget",
            LONG,
            "Bytes shared by the caches that have no bound of their own. Lowering it evicts at once",
            () -> budget.bound().configured(),
            budget::resize)
        .attribute(
            "Multiplier",
            FLOAT,
            "Scales the budget: 0 empties the caches that share it, 1 restores it",
            shared::multiplier,
            shared::setMultiplier)
        .attribute(
            "PressureMultiplier",
            FLOAT,
            "Scales the budget further; below 1 while the heap is nearly full",
            shared::pressureMultiplier)
        .attribute(
            "ShrinkUnderPressure",
            BOOLEAN,
            "Whether a nearly full heap lowers PressureMultiplier",
            shared::isGuarded)
        .attribute(
            "BudgetInForce",
            LONG,
            "Budget times both multipliers",
            () -> budget.bound().effective())
        .attribute("BudgetUsed", LONG, "Bytes held by the caches that share it", budget::used)
        .attribute("Caches", CACHES.tableType(), "Every cache and its size", () -> table(caches))
        .attribute(
            "BudgetShares",
            SHARES.tableType(),
            "The caches that share the budget: what each has, and what more would gain",
            () -> shares(caches))
        .action(
            "enableManagement",
            "Registers or removes the beans that show and change a cache",
            arguments ->
                find(caches, arguments.get(0))
                    .controls()
                    .setManagementEnabled((Boolean) arguments.get(1)),
            CACHE,
            ENABLED)
        .action(
            "enableStatistics",
            "Starts or stops counting a cache's hits and misses",
            arguments ->
                find(caches, arguments.get(0))
                    .controls()
                    .setStatisticsEnabled((Boolean) arguments.get(1)),
            CACHE,
            ENABLED);
  }

  private static JCache<?, ?> find(Map<String, JCache<?, ?>> caches, Object name) {
    JCache<?, ?> cache = caches.get((String) name);
    if (cache == null) {
      throw new IllegalArgumentException(
          "There is no cache '" + name + "', only " + new TreeSet<>(caches.keySet()));
    }
    return cache;
  }

  private static TabularData shares(Map<String, JCache<?, ?>> caches) {
    List<CompositeData> rows = new ArrayList<>();
    for (JCache<?, ?> cache : new TreeMap<>(caches).values()) {
      BudgetShare share = cache.budgetShare();
      if (share != null) {
        rows.add(
            SHARES.row(
                cache.getName(),
                share.bytes(),
                share.share(),
                share.reservedBytes(),
                share.hitRatio(),
                share.gain(),
                share.loadNanos() / 1e6,
                curve(share)));
      }
    }
    return SHARES.table(rows);
  }

  private static TabularData curve(BudgetShare share) {
    return CURVE.table(
        share.curve().stream().map(point -> CURVE.row(point.bytes(), point.hitRatio())).toList());
  }

  private static TabularData table(Map<String, JCache<?, ?>> caches) {
    List<CompositeData> rows = new ArrayList<>();
    for (JCache<?, ?> cache : new TreeMap<>(caches).values()) {
      try {
        rows.add(CACHES.row(cache.getName(), cache.size(), cache.bytes()));
      } catch (IllegalStateException closed) {
        // It is on its way out of the map.
      }
    }
    return CACHES.table(rows);
  }
}
