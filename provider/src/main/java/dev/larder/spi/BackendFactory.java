package dev.larder.spi;

/**
 * Opens back ends of one kind. Found by {@link java.util.ServiceLoader}; each cache manager gets an
 * instance of its own, which may share resources among the back ends that it has open.
 */
public interface BackendFactory {
  /** Returns the first word of the settings that choose it: {@code disk} or {@code redis}. */
  String name();

  /**
   * Opens a cache's back end, with whatever an earlier run left in it. The listener may be called
   * before this returns.
   *
   * @throws javax.cache.CacheException if the location cannot be used
   */
  Backend open(BackendSpec spec, BackendListener listener);
}
