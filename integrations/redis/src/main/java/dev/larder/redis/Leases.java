package dev.larder.redis;

import dev.larder.spi.Change;
import dev.larder.spi.Lease;
import io.lettuce.core.protocol.CommandArgs;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One cache's leases in Redis.
 *
 * <p>The lease on a key without an entry is a placeholder under that key, which any write or
 * removal replaces. An entry that is being refreshed has to stay readable, so its lease is a lock
 * under a key of its own, named after the entry's stamp. A write or removal does away with that
 * stamp, which both fails the refresh's store and leaves the lock meaningless.
 */
final class Leases {
  private final Deployment deployment;
  private final Namespace namespace;
  private final Requests requests;

  Leases(Deployment deployment, Namespace namespace, Requests requests) {
    this.deployment = deployment;
    this.namespace = namespace;
    this.requests = requests;
  }

  /** Takes or renews leases, and returns for each whether it is held now. */
  List<Boolean> hold(List<Lease> leases, long millis, boolean renews) {
    long life = Math.max(1, Math.min(millis, Requests.LONGEST_LIFETIME));
    List<Boolean> held = deployment.execute(namespace, leases, lease -> take(lease, life, renews));
    // The entry is checked after its lock is taken, for the last holder may have just replaced it.
    List<Integer> locked =
        IntStream.range(0, leases.size())
            .filter(i -> held.get(i) && isRefresh(leases.get(i)))
            .boxed()
            .toList();
    List<Boolean> unchanged =
        deployment.execute(namespace, locked, i -> checkEntry(leases.get(i), renews));
    for (int i = 0; i < locked.size(); i++) {
      if (!unchanged.get(i)) {
        held.set(locked.get(i), false);
        spent(leases.get(locked.get(i)));
      }
    }
    return held;
  }

  void release(List<Lease> leases) {
    deployment.execute(namespace, leases, this::end);
  }

  /** Frees what is left of a lease whose entry has been replaced. */
  void spent(Lease lease) {
    if (isRefresh(lease)) {
      deployment.post(end(lease));
    }
  }

  private Request<Boolean> take(Lease lease, long life, boolean renews) {
    byte[] key = keyOf(lease);
    CommandArgs<byte[], byte[]> args = (isRefresh(lease) ? Script.LOCK : Script.HOLD_PLACE).on(key);
    args.add(ValueFormat.bytes(lease.token())).add(life).add(renews ? 1 : 0);
    return Script.run(key, args).map(answer -> answer == 1);
  }

  private Request<Boolean> checkEntry(Lease lease, boolean mayHaveExpired) {
    if (mayHaveExpired) {
      return requests.wasLast(lease.key(), lease.stamp());
    }
    byte[] key = namespace.redisKey(lease.key());
    return Script.run(key, Script.HAS_ENTRY.on(key).add(ValueFormat.bytes(lease.stamp())))
        .map(answer -> answer == 1);
  }

  private Request<Long> end(Lease lease) {
    byte[] key = keyOf(lease);
    Script script = isRefresh(lease) ? Script.UNLOCK : Script.LEAVE_PLACE;
    return Script.run(key, script.on(key).add(ValueFormat.bytes(lease.token())));
  }

  private byte[] keyOf(Lease lease) {
    return isRefresh(lease)
        ? namespace.auxiliaryKey(HexFormat.of().toHexDigits(lease.stamp()))
        : namespace.redisKey(lease.key());
  }

  private static boolean isRefresh(Lease lease) {
    return lease.stamp() != Change.ABSENT;
  }
}
