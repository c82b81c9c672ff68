package dev.larder.tier.codec;

import javax.cache.CacheException;

/** Stored bytes are damaged, are of another format, or name a missing, changed or barred class. */
public final class UnreadableException extends CacheException {
  private static final long serialVersionUID = 1L;

  UnreadableException(String message, Throwable cause) {
    super(message, cause);
  }
}
