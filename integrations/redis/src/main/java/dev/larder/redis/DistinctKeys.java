package dev.larder.redis;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;

/**
 * Remembers the keys that an iteration has given, since a scan may come upon one again at any time.
 * It keeps 64 bits of a digest for each, so two of ten million keys are taken for one in about one
 * iteration of 400,000.
 */
final class DistinctKeys {
  private final MessageDigest digest;

  /** Open addressing, with 0 for a free place. */
  private long[] table = new long[64];

  private int size;

  DistinctKeys() {
    try {
      digest = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every JDK has SHA-256", e);
    }
  }

  /** Returns whether the key is new. */
  boolean add(byte[] key) {
    long print = ByteBuffer.wrap(digest.digest(key)).getLong();
    if (!insert(print == 0 ? 1 : print)) {
      return false;
    }
    if (++size > table.length / 4 * 3) {
      long[] former = table;
      table = new long[former.length * 2];
      Arrays.stream(former).filter(kept -> kept != 0).forEach(this::insert);
    }
    return true;
  }

  private boolean insert(long print) {
    int mask = table.length - 1;
    int place = (int) print & mask;
    for (; table[place] != 0; place = (place + 1) & mask) {
      if (table[place] == print) {
        return false;
      }
    }
    table[place] = print;
    return true;
  }
}
