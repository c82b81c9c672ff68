package dev.larder.stress.redis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Collectors;

/**
 * What the nodes did and saw, with times on one clock, and the rules that it has to meet. Each key
 * has one writer, whose versions count up from 1.
 */
final class History {
  /** What a read of a key without an entry saw. */
  static final long ABSENT = 0;

  /** A put, a removal, or a change in the source followed by a removal. */
  record Write(
      String key, long version, boolean leavesAbsent, long start, long end, boolean acknowledged) {}

  record Read(String key, long version, long start, long end, int node) {}

  /** From when the replicas were last known to be level until all nodes have left a lost master. */
  record Gap(long start, long end) {}

  final Queue<Write> writes = new ConcurrentLinkedQueue<>();
  final Queue<Read> reads = new ConcurrentLinkedQueue<>();
  final Queue<Gap> gaps = new ConcurrentLinkedQueue<>();

  /** Describes each read that missed a write which was acknowledged more than the bound before. */
  List<String> violations(long bound) {
    Map<String, List<Write>> byKey = writes.stream().collect(Collectors.groupingBy(Write::key));
    List<String> found = new ArrayList<>();
    for (Read read : reads) {
      List<Write> ofKey = byKey.getOrDefault(read.key(), List.of());
      Optional<Write> due =
          ofKey.stream()
              .filter(write -> isDurable(write) && write.end() + bound < read.start())
              .max(Comparator.comparingLong(Write::version));
      boolean explained =
          (due.isEmpty() && read.version() == ABSENT)
              || ofKey.stream()
                  .filter(write -> write.version() >= due.map(Write::version).orElse(0L))
                  .filter(write -> write.start() <= read.end())
                  .anyMatch(
                      write -> read.version() == (write.leavesAbsent() ? ABSENT : write.version()));
      if (!explained) {
        found.add(read + due.map(write -> " after " + write).orElse(" of nothing written"));
      }
    }
    return found;
  }

  /** Whether Redis may not have lost a write, even though it replicates asynchronously. */
  boolean isDurable(Write write) {
    return write.acknowledged()
        && gaps.stream().noneMatch(gap -> write.end() >= gap.start() && write.start() <= gap.end());
  }
}
