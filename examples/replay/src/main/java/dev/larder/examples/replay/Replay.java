package dev.larder.examples.replay;

import dev.larder.examples.replay.report.Results;
import dev.larder.examples.replay.report.Results.Run;
import dev.larder.examples.replay.trace.GeneratedTrace;
import dev.larder.examples.replay.trace.Trace;
import dev.larder.examples.replay.trace.TraceException;
import dev.larder.examples.replay.workload.Workload;
import java.util.ArrayList;
import java.util.List;
import javax.management.JMException;

/** Reads a trace once, and hands each batch of it to a cache of every size and policy in turn. */
final class Replay {
  private static final int WARM_UP_ROUNDS = 8;

  /** Below this size, an eighth of it is no entry at all. */
  private static final long LEAST_CURVE_CENTRE = 8;

  private final List<Long> sizes;
  private final List<String> policies;

  Replay(List<Long> sizes, List<String> policies) {
    this.sizes = sizes.stream().distinct().sorted().toList();
    this.policies = policies.stream().distinct().toList();
  }

  Results run(Trace trace, Progress progress) throws TraceException, JMException {
    List<String> batch = trace.nextBatch();
    warmUp();
    List<ReplayedCache> caches = new ArrayList<>();
    // The curve has a cache of its own, so that estimating it slows none of the timed ones.
    try (ReplayedCache estimator = new ReplayedCache(curveCentre(), "lru", true)) {
      for (long size : sizes) {
        policies.forEach(policy -> caches.add(new ReplayedCache(size, policy, false)));
      }
      long requests = 0;
      for (; !batch.isEmpty(); batch = trace.nextBatch()) {
        estimator.replay(batch);
        for (ReplayedCache cache : caches) {
          cache.replay(batch);
        }
        requests += batch.size();
        progress.update(requests, trace.progress());
      }
      List<Run> runs = new ArrayList<>();
      for (ReplayedCache cache : caches) {
        runs.add(cache.run());
      }
      return new Results(trace.name(), requests, runs, estimator.curve());
    } finally {
      caches.forEach(ReplayedCache::close);
    }
  }

  private long curveCentre() {
    return Math.max(LEAST_CURVE_CENTRE, sizes.get(sizes.size() / 2));
  }

  /** Without this, the speed on a short trace would be that of the interpreter. */
  private void warmUp() throws TraceException {
    List<String> keys = new GeneratedTrace(Workload.SKEWED, 50_000, 0).nextBatch();
    for (int round = 0; round < WARM_UP_ROUNDS; round++) {
      for (String policy : policies) {
        try (ReplayedCache cache = new ReplayedCache(1_000, policy, round == 0)) {
          cache.replay(keys);
        }
      }
    }
  }
}
