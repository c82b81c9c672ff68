package dev.larder.spring;

import dev.larder.core.engine.Bounds;
import dev.larder.core.engine.Entries;
import dev.larder.core.engine.Room;
import dev.larder.core.store.Budget;
import dev.larder.core.store.BudgetShare;
import dev.larder.jcache.management.SizeCurve;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import javax.cache.Cache;
import javax.cache.CacheManager;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;

/**
 * Shows how the budget is divided, and what more room would gain. It reads no key and no value. The
 * answer is made of maps, which every Jackson and JMX take as they are.
 */
@Endpoint(id = "larder")
final class LarderEndpoint {
  private final Managers managers;

  LarderEndpoint(Managers managers) {
    this.managers = managers;
  }

  @ReadOperation
  public Map<String, Object> report() {
    Map<String, Object> byName = new LinkedHashMap<>();
    managers.byName().forEach((name, manager) -> byName.put(name, describe(manager)));
    return Map.of("cacheManagers", byName);
  }

  private static Map<String, Object> describe(CacheManager manager) {
    Map<String, Object> caches = new LinkedHashMap<>();
    for (String name : Caches.namesIn(manager)) {
      Cache<?, ?> cache = manager.getCache(name);
      if (cache != null) {
        caches.put(name, describe(cache));
      }
    }
    Budget budget = manager.unwrap(Budget.class);
    Map<String, Object> figures = new LinkedHashMap<>();
    figures.put("budget", budget.bound().configured());
    figures.put("budgetInForce", budget.bound().effective());
    figures.put("budgetUsed", budget.used());
    figures.put("caches", caches);
    return figures;
  }

  private static Map<String, Object> describe(Cache<?, ?> cache) {
    Room<?, ?> room = cache.unwrap(Entries.class).room();
    Map<String, Object> figures = new LinkedHashMap<>();
    figures.put("entries", room.count());
    if (room.bytes() >= 0) {
      figures.put("bytes", room.bytes());
    }
    if (room.maxEntries() != Bounds.NONE) {
      figures.put("maxEntries", room.maxEntries());
    }
    if (room.maxWeight() != Bounds.NONE) {
      figures.put("maxBytes", room.maxWeight());
    }
    BudgetShare share = room.budgetShare();
    if (share != null) {
      figures.put("share", share.share());
      figures.put("reservedBytes", share.reservedBytes());
      figures.put("hitRatio", share.hitRatio());
      figures.put("gain", share.gain());
      figures.put("loadMicros", TimeUnit.NANOSECONDS.toMicros(share.loadNanos()));
      figures.put("budgetCurve", share.curve().stream().map(LarderEndpoint::describe).toList());
    }
    List<SizeCurve.Point> sampled = cache.unwrap(SizeCurve.class).points();
    if (!sampled.isEmpty()) {
      figures.put("hitRatioCurve", sampled.stream().map(LarderEndpoint::describe).toList());
    }
    return figures;
  }

  private static Map<String, Object> describe(BudgetShare.Point point) {
    Map<String, Object> figures = new LinkedHashMap<>();
    figures.put("bytes", point.bytes());
    figures.put("hitRatio", point.hitRatio());
    return figures;
  }

  private static Map<String, Object> describe(SizeCurve.Point point) {
    Map<String, Object> figures = new LinkedHashMap<>();
    figures.put("factor", point.factor());
    figures.put("entries", point.entries());
    if (point.bytes() >= 0) {
      figures.put("bytes", point.bytes());
    }
    figures.put("hitRatio", point.hitRatio());
    return figures;
  }
}
