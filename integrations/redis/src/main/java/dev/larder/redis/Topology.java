package dev.larder.redis;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lettuce.core.cluster.SlotHash;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Which server holds which keys. */
final class Topology {
  /** The owner of each hash slot, or the only server. */
  private final Address[] owners;

  private final Set<Address> masters;

  private Topology(Address... owners) {
    this.owners = owners;
    this.masters = new LinkedHashSet<>(Arrays.asList(owners));
  }

  static Topology standalone(Address server) {
    return new Topology(server);
  }

  /** Reads a reply to {@code CLUSTER SLOTS}. Slots without an owner stay with its source. */
  static Topology cluster(Address source, List<Object> ranges) {
    Address[] owners = new Address[SlotHash.SLOT_COUNT];
    Arrays.fill(owners, source);
    for (Object element : ranges) {
      if (element instanceof List<?> range && range.get(2) instanceof List<?> master) {
        String host = master.get(0) instanceof byte[] name ? new String(name, UTF_8) : "";
        Address owner = source.peer(host, number(master.get(1)));
        Arrays.fill(owners, number(range.get(0)), number(range.get(1)) + 1, owner);
      }
    }
    return new Topology(owners);
  }

  boolean isCluster() {
    return owners.length > 1;
  }

  Address ownerOf(byte[] redisKey) {
    return owners[isCluster() ? SlotHash.getSlot(redisKey) : 0];
  }

  Set<Address> masters() {
    return masters;
  }

  private static int number(Object reply) {
    return ((Number) reply).intValue();
  }
}
