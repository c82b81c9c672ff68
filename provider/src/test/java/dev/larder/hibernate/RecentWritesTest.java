package dev.larder.hibernate;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class RecentWritesTest {
  private final RecentWrites writes = new RecentWrites(1_000_000);

  @Test
  void keysWithOneHashCodeKeepTheirOwnTimes() {
    writes.add("Aa", 5);

    assertThat(writes.last("Aa", 6)).isEqualTo(5);
    assertThat(writes.last("BB", 6)).isZero();
  }

  @Test
  void noWriteIsDatedTooEarlyOnceThereAreTooManyToKeep() {
    for (int key = 1; key <= 40_000; key++) {
      writes.add(key, key);
    }

    for (int key = 1; key <= 40_000; key++) {
      assertThat(writes.last(key, 40_000)).isEqualTo(Math.max(key, 40_000 - 32_768));
    }
  }

  @Test
  void oldWritesAreForgottenButForAFew() {
    for (int key = 1; key <= 1000; key++) {
      writes.add(key, key);
    }

    assertThat(writes.last("never written", 1000)).isZero();
    assertThat(writes.last("never written", 2_000_000)).isEqualTo(1000 - 256);
    assertThat(writes.last(900, 2_000_000)).isEqualTo(900);
  }
}
