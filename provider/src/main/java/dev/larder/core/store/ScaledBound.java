package dev.larder.core.store;

import java.math.BigDecimal;
import java.math.RoundingMode;

/** A configured bound, a multiplier, and the bound that results. Immutable. */
public final class ScaledBound {
  private final long configured;
  private final float multiplier;
  private final long effective;

  public ScaledBound(long configured, float multiplier) {
    if (configured <= 0) {
      throw new IllegalArgumentException("The bound must be positive, not " + configured);
    }
    if (multiplier < 0 || !Float.isFinite(multiplier)) {
      throw new IllegalArgumentException(
          "The multiplier must be a finite number of at least 0, not " + multiplier);
    }
    this.configured = configured;
    this.multiplier = multiplier;
    // In decimal, so that 0.35f means 0.35, and 1 restores even a bound that no double can hold.
    this.effective =
        new BigDecimal(Float.toString(multiplier))
            .multiply(BigDecimal.valueOf(configured))
            .setScale(0, RoundingMode.HALF_UP)
            .min(BigDecimal.valueOf(Long.MAX_VALUE))
            .longValue();
  }

  public long configured() {
    return configured;
  }

  public float multiplier() {
    return multiplier;
  }

  public long effective() {
    return effective;
  }

  public ScaledBound withConfigured(long configured) {
    return new ScaledBound(configured, multiplier);
  }

  public ScaledBound withMultiplier(float multiplier) {
    return new ScaledBound(configured, multiplier);
  }
}
