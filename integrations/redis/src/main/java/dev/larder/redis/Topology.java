package dev.larder.redis;

import io.lettuce.core.cluster.SlotHash;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Which server holds which keys, as one server sees it or as several agree. */
final class Topology {
  /** The owner of each hash slot, null where there is none; or the only master. */
  private final @Nullable Address[] owners;

  private final Set<Address> masters = new LinkedHashSet<>();
  private final Set<Address> replicas;

  Topology(@Nullable Address[] owners, Set<Address> replicas) {
    this.owners = owners;
    this.replicas = Set.copyOf(replicas);
    for (int slot : rangeStarts()) {
      Address owner = owners[slot];
      if (owner != null) {
        masters.add(owner);
      }
    }
  }

  static Topology single(Address master) {
    return new Topology(new Address[] {master}, Set.of());
  }

  /**
   * Gives each slot to the owner that most views name. A tie goes against the {@code former} owner,
   * since that and its friends are the last to learn that it was deposed.
   */
  static Topology byVote(List<Topology> views, @Nullable Topology former) {
    Topology first = views.get(0);
    if (views.stream().allMatch(first::hasSameOwners)) {
      return first;
    }
    @Nullable Address[] owners = new Address[first.owners.length];
    for (int slot = 0; slot < owners.length; slot++) {
      int most = 0;
      for (Topology view : views) {
        Address named = view.ownerOf(slot);
        int weight = former != null && Objects.equals(named, former.ownerOf(slot)) ? 0 : 1;
        for (Topology other : views) {
          weight += Objects.equals(named, other.ownerOf(slot)) ? 2 : 0;
        }
        if (named != null && weight > most) {
          most = weight;
          owners[slot] = named;
        }
      }
    }
    Set<Address> replicas = new HashSet<>();
    views.forEach(view -> replicas.addAll(view.replicas));
    return new Topology(owners, replicas);
  }

  boolean isCluster() {
    return owners.length > 1;
  }

  /** Returns where to send a key. If its slot has no owner, any master will say so. */
  Address routeOf(byte[] redisKey) {
    Address owner = owners[isCluster() ? SlotHash.getSlot(redisKey) : 0];
    return owner == null ? masters.iterator().next() : owner;
  }

  @Nullable Address ownerOf(int slot) {
    return owners[isCluster() ? slot : 0];
  }

  Set<Address> masters() {
    return masters;
  }

  Set<Address> replicas() {
    return replicas;
  }

  /** Returns the first of each run of slots with one owner. */
  int[] rangeStarts() {
    return IntStream.range(0, owners.length)
        .filter(slot -> slot == 0 || !Objects.equals(owners[slot], owners[slot - 1]))
        .toArray();
  }

  boolean hasSameOwners(Topology other) {
    return Arrays.equals(owners, other.owners);
  }

  /** Returns the masters that own a slot which they did not own before. */
  Set<Address> gainersSince(Topology former) {
    Set<Address> gainers = new LinkedHashSet<>();
    for (int slot = 0; slot < owners.length; slot++) {
      Address owner = owners[slot];
      if (owner != null && !owner.equals(former.ownerOf(slot))) {
        gainers.add(owner);
      }
    }
    return gainers;
  }
}
