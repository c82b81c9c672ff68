package dev.larder.tier.codec;

import javax.cache.CacheException;

/** A key has no stored form. The message names the cache, the class, the reason and the remedy. */
public final class UnsupportedKeyException extends CacheException {
  private static final long serialVersionUID = 1L;

  UnsupportedKeyException(String message, Throwable cause) {
    super(message, cause);
  }
}
