package dev.larder.config;

import dev.larder.config.PeerSettings.Layer;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Maps the tiers below Ehcache's heap, in either format, to the nearest that Larder has. */
final class EhcacheTiers {
  private final PeerContext context;

  /** Memory that was outside the heap must not fill it, however many caches have some. */
  private long roomForOffHeap = Formats.maxHeap() / 4;

  EhcacheTiers(PeerContext context) {
    this.context = context;
  }

  /**
   * Ehcache keeps every entry in its lowest tier, so that size is the cache's and the heap's may be
   * as small as two entries.
   *
   * @param forOneCache false if any number of caches may get these settings
   */
  CacheSettings withOffHeap(
      CacheSettings settings, long bytes, boolean forOneCache, String what, String where) {
    context
        .warnings()
        .add(
            where,
            what
                + " is kept on the heap, since Larder has no off-heap tier: its size replaces the"
                + " heap's bound, or the cache shares larder.budget where that could fill the heap");
    CacheSettings unbounded = settings.without(Setting.MAX_ENTRIES, Setting.MAX_BYTES);
    if (!forOneCache || bytes == 0 || bytes > roomForOffHeap) {
      return unbounded;
    }
    roomForOffHeap -= bytes;
    return unbounded.with(Setting.MAX_BYTES, bytes);
  }

  Layer withDisk(
      CacheSettings settings,
      Supplier<Path> directory,
      @Nullable Long bytes,
      boolean persistent,
      String what,
      String where) {
    if (!context.hasDisk().getAsBoolean()) {
      context
          .warnings()
          .add(
              where,
              what
                  + " has no effect without the dependency dev.larder:larder-disk: entries stay on"
                  + " the heap, within its bound, and none outlives a restart");
      return new Layer(settings);
    }
    CacheSettings onDisk = settings.with(Setting.DISK_PATH, directory.get());
    return new Layer(
        bytes == null ? onDisk : onDisk.with(Setting.DISK_MAX_BYTES, bytes), !persistent);
  }

  static Path path(XmlValue source, String text) {
    try {
      return Path.of(text);
    } catch (InvalidPathException e) {
      throw source.bad(e.getMessage());
    }
  }

  /** Returns the settings with the bound, unless it is one of Ehcache's ways to say none. */
  static CacheSettings bounded(CacheSettings settings, Setting<Long> bound, long amount) {
    return amount == 0 || amount == Long.MAX_VALUE ? settings : settings.with(bound, amount);
  }
}
