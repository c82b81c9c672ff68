package dev.larder.stress.lincheck;

import dev.larder.jcache.LarderConfiguration;
import org.jetbrains.lincheck.datastructures.Validate;

/** A cache with every feature off, in which a put can overwrite without locking its key. */
public class PlainJCache extends JCacheOperations {
  public PlainJCache() {
    super(new LarderConfiguration<String, Integer>().setStoreByValue(false).setMaxEntries(10));
  }

  @Validate
  public void validate() {
    checkSize();
  }
}
