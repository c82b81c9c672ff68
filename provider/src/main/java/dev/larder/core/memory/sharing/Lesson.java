package dev.larder.core.memory.sharing;

import dev.larder.core.size.Boundary;
import dev.larder.core.types.Types;
import java.util.Collection;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A close look at one entry, which learns what it shares with others and settles who pays. */
final class Lesson implements Boundary {
  /** In a large entry, only notable objects are remembered after so many. */
  private static final int SMALL_SIGHTINGS = 512;

  private final EntrySizer sizer;
  private final EntrySizer.Cache cache;
  private final Object key;
  private final Object value;
  private final Holder holder;
  private final boolean isNewEntry;

  /** The part being walked because this entry pays for it. Nothing inside it is news. */
  private @Nullable Part paying;

  private int sightings;
  private long largestDiscovery;
  private long largestAssociate;

  Lesson(
      EntrySizer sizer,
      EntrySizer.Cache cache,
      Object key,
      Object value,
      Holder holder,
      boolean isNewEntry) {
    this.sizer = sizer;
    this.cache = cache;
    this.key = key;
    this.value = value;
    this.holder = holder;
    this.isNewEntry = isNewEntry;
  }

  @Override
  public Verdict meet(Object object, int signature) {
    if (object == key) {
      return Verdict.COUNT;
    }
    Part part = sizer.findPart(object, signature);
    if (part == null && paying == null) {
      part = discover(object, signature);
    }
    if (part == null) {
      return Verdict.COUNT;
    }
    if (isNewEntry) {
      sizer.parts().bring(part, holder, object == value);
    }
    Holder payer = part.payer;
    if (part.free || (payer != null && !payer.refersTo(key) && payer.isStored(cache::valueOf))) {
      return Verdict.SKIP;
    }
    part.payer = holder;
    paying = paying == null ? part : paying;
    return Verdict.COUNT;
  }

  private @Nullable Part discover(Object object, int signature) {
    Sightings.Sighting first = Sightings.find(System.identityHashCode(object), signature, sizer.id);
    if (first == null || first.holder().refersTo(key)) {
      return null;
    }
    Part part = sizer.parts().add(object, first);
    largestDiscovery = Math.max(largestDiscovery, part.bytes);
    return part;
  }

  @Override
  public void measured(Object object, int signature, long bytes) {
    if (paying != null) {
      if (paying.refersTo(object)) {
        paying.bytes = bytes;
        paying = null;
      }
      return;
    }
    if (object != key && (bytes >= SharedParts.NOTABLE_BYTES || sightings++ < SMALL_SIGHTINGS)) {
      int identity = System.identityHashCode(object);
      Sightings.add(new Sightings.Sighting(identity, signature, sizer.id, bytes, holder));
    }
    if (bytes > largestAssociate && object != value && object != key && !isPlainData(object)) {
      largestAssociate = bytes;
    }
  }

  /** A value nearly always owns its arrays, text and collections. */
  private static boolean isPlainData(Object object) {
    return object.getClass().isArray()
        || Types.isJdk(object.getClass())
        || object instanceof Collection
        || object instanceof Map;
  }

  /** Returns the size of the largest object that this entry was the second to hold. */
  long largestDiscovery() {
    return largestDiscovery;
  }

  /** Returns the size of the largest other object of the application's that only it holds yet. */
  long largestAssociate() {
    return largestAssociate;
  }
}
