package dev.larder.stress.soak;

import java.io.Serializable;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;

/** A value that shows whether it is whole, and under the right key. */
final class Parcel implements Serializable {
  private static final long serialVersionUID = 1;

  final long id = ThreadLocalRandom.current().nextLong();
  private final long key;
  private final byte[] filling = new byte[ThreadLocalRandom.current().nextInt(1, 1024)];

  Parcel(long key) {
    this.key = key;
    Arrays.fill(filling, (byte) id);
  }

  boolean belongsTo(long key) {
    return this.key == key && filling[filling.length - 1] == (byte) id;
  }
}
