package dev.larder.disk;

import dev.larder.spi.BackendListener;
import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What one operation dropped, kept until the listener can be told under no lock. */
final class Drops {
  private final boolean wantsValues;
  private @Nullable List<Drop> drops;
  private int damaged;
  private boolean unnamed;

  private record Drop(Entry entry, boolean expired) {}

  Drops(boolean wantsValues) {
    this.wantsValues = wantsValues;
  }

  boolean wantsValues() {
    return wantsValues;
  }

  void add(Entry entry, boolean expired) {
    if (drops == null) {
      drops = new ArrayList<>(2);
    }
    drops.add(new Drop(entry, expired));
  }

  /** Notes an entry whose record failed its checksum, so that not even its key is known. */
  void damaged() {
    damaged++;
    unnamed();
  }

  /** Notes that entries are gone whose keys are not known. */
  void unnamed() {
    unnamed = true;
  }

  void report(BackendListener listener, CacheDirectory directory) {
    if (damaged > 0) {
      DiskBackend.LOG.log(
          directory.isFirstDamage() ? Level.WARNING : Level.DEBUG,
          directory.describe("dropped damaged entries from its disk level: " + damaged));
    }
    if (unnamed) {
      listener.invalidatedAll();
    }
    if (drops != null) {
      tell(listener, drops);
    }
  }

  /** Tells of every drop even if one call fails, since the heap must let go of each. */
  private void tell(BackendListener listener, List<Drop> all) {
    RuntimeException failure = null;
    for (Drop drop : all) {
      byte[] value = wantsValues ? drop.entry.value() : null;
      try {
        if (drop.expired) {
          listener.expired(drop.entry.key(), value);
        } else {
          listener.evicted(drop.entry.key(), value);
        }
      } catch (RuntimeException e) {
        failure = failure == null ? e : failure;
      }
    }
    if (failure != null) {
      throw failure;
    }
  }
}
