package dev.larder.core.memory;

import static dev.larder.core.memory.PressurePolicy.UNLIMITED;

import java.util.List;

/**
 * Divides what the {@link PressurePolicy} allows among the tenants of the whole JVM. All get the
 * same limit, so the largest gives way first and a small one not at all. Not thread-safe.
 */
final class Pressure {
  /** The limit is at least this part of the heap, which is a sixteenth of the default budget. */
  private static final int FLOOR = 128;

  private static final int DESPERATE_FLOOR = 8192;

  private final PressurePolicy policy = new PressurePolicy();
  private long limit = UNLIMITED;

  /** See {@link PressurePolicy#update}. */
  void update(HeapReading heap, List<Tenant> tenants, boolean isExplained, long now) {
    long before = policy.allowance();
    long cached = cached(tenants, heap.survived());
    long wanted = tenants.stream().mapToLong(tenant -> wants(tenant, heap.heap())).sum();
    policy.update(heap, cached, wanted, isExplained, now);
    divide(tenants, heap.heap(), before);
  }

  /** Looks at the tenants' own figures alone. */
  void checkOverrun(List<Tenant> tenants, long usedNow, long heap, long now) {
    long before = policy.allowance();
    policy.checkOverrun(cached(tenants, usedNow), heap, now);
    divide(tenants, heap, before);
  }

  private static long cached(List<Tenant> tenants, long atMost) {
    return Math.min(atMost, tenants.stream().mapToLong(Tenant::bytes).sum());
  }

  private static long wants(Tenant tenant, long heap) {
    return Math.min(heap, tenant.isPressed() ? tenant.demand() : tenant.bytes());
  }

  private void divide(List<Tenant> tenants, long heap, long allowanceBefore) {
    long allowance = policy.allowance();
    if (allowance == UNLIMITED) {
      limit = UNLIMITED;
    } else {
      long floor = heap / (policy.isDesperate() ? DESPERATE_FLOOR : FLOOR);
      long[] wants = tenants.stream().mapToLong(tenant -> wants(tenant, heap)).sorted().toArray();
      long level = level(wants, allowance);
      // Only more room raises the limit from where it was forced in desperation.
      limit = Math.max(level, allowance > allowanceBefore ? floor : Math.min(floor, limit));
    }
    tenants.forEach(tenant -> tenant.limit(limit));
  }

  /** Returns the highest limit under which these ascending sizes fit the allowance. */
  private static long level(long[] wants, long allowance) {
    long left = allowance;
    for (int i = 0; i < wants.length; i++) {
      long even = left / (wants.length - i);
      if (wants[i] >= even || i == wants.length - 1) {
        return even;
      }
      left -= wants[i];
    }
    return allowance;
  }
}
