package dev.larder.redis;

import io.lettuce.core.KeyScanCursor;
import io.lettuce.core.output.KeyScanOutput;
import io.lettuce.core.protocol.CommandType;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Walks the Redis keys of one cache, server by server and a page at a time. */
final class KeyScan {
  private static final String START = "0";
  private static final int PAGE_SIZE = 1000;

  /**
   * {@code SCAN} repeats keys when Redis shrinks its table, but only those of the buckets just
   * visited. So it is enough to remember the latest, and a scan's memory is bounded.
   */
  private static final int REMEMBERED_KEYS = 1 << 16;

  private final Deployment deployment;
  private final Namespace namespace;
  private final Deque<Address> servers;
  private final Deque<ByteBuffer> latest = new ArrayDeque<>();
  private final Set<ByteBuffer> seen = new HashSet<>();
  private String cursor = START;

  KeyScan(Deployment deployment, Namespace namespace) {
    this.deployment = deployment;
    this.namespace = namespace;
    this.servers = new ArrayDeque<>(deployment.masters());
  }

  /** Returns some more keys, or none when the scan is over. */
  List<byte[]> nextPage() {
    List<byte[]> keys = new ArrayList<>();
    while (keys.isEmpty() && !servers.isEmpty()) {
      KeyScanCursor<byte[]> page = scan(servers.element());
      page.getKeys().stream().filter(this::isNew).forEach(keys::add);
      cursor = page.getCursor();
      if (cursor.equals(START)) {
        servers.remove();
      }
    }
    return keys;
  }

  private KeyScanCursor<byte[]> scan(Address server) {
    return deployment.executeOn(
        server,
        batch ->
            batch.add(
                CommandType.SCAN,
                new KeyScanOutput<>(Batch.BYTES),
                Batch.args()
                    .add(cursor)
                    .add("MATCH")
                    .add(namespace.scanPattern())
                    .add("COUNT")
                    .add(PAGE_SIZE)));
  }

  private boolean isNew(byte[] key) {
    ByteBuffer wrapped = ByteBuffer.wrap(key);
    if (!seen.add(wrapped)) {
      return false;
    }
    latest.add(wrapped);
    if (latest.size() > REMEMBERED_KEYS) {
      seen.remove(latest.remove());
    }
    return true;
  }
}
