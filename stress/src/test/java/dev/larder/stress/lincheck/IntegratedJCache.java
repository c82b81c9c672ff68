package dev.larder.stress.lincheck;

import dev.larder.jcache.LarderConfiguration;
import java.util.HashMap;
import java.util.Map;
import javax.cache.configuration.MutableCacheEntryListenerConfiguration;
import javax.cache.expiry.Duration;
import javax.cache.expiry.TouchedExpiryPolicy;
import org.jetbrains.lincheck.datastructures.Validate;

/** A cache that weighs, stores by value, has deadlines, writes through, and notifies. */
public class IntegratedJCache extends JCacheOperations {
  private final Witness witness;

  public IntegratedJCache() {
    this(new Witness());
  }

  private IntegratedJCache(Witness witness) {
    super(
        new LarderConfiguration<String, Integer>()
            .setMaxBytes(1000)
            .setWeigherFactory(() -> (key, value) -> value)
            .setExpiryPolicyFactory(TouchedExpiryPolicy.factoryOf(Duration.ETERNAL))
            .setCacheWriterFactory(() -> witness)
            .setWriteThrough(true)
            .addCacheEntryListenerConfiguration(
                new MutableCacheEntryListenerConfiguration<>(() -> witness, null, true, true)));
    this.witness = witness;
  }

  /** The writer and the listener saw each key's changes in the order in which they took effect. */
  @Validate
  public void validate() {
    checkSize();
    Map<String, Integer> contents = new HashMap<>();
    cache.forEach(entry -> contents.put(entry.getKey(), entry.getValue()));
    if (!contents.equals(witness.heard)) {
      throw new IllegalStateException("Holds " + contents + " but reported " + witness.heard);
    }

    if (!contents.equals(witness.written)) {
      throw new IllegalStateException("Holds " + contents + " but wrote " + witness.written);
    }
  }
}
