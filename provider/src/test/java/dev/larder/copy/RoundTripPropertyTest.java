package dev.larder.copy;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class RoundTripPropertyTest {
  private static final int GRAPHS = Integer.getInteger("copier.graphs", 1500);

  private final Copier copier = Copier.byValue("graphs", getClass().getClassLoader());

  @Test
  void everyCopyEqualsASerializationRoundTripAndSharesNothingMutable() throws Exception {
    int direct = 0;
    int recorded = 0;
    for (int seed = 0; seed < GRAPHS; seed++) {
      Object value = new RandomGraphs(seed).next();
      Description original = new Description(value);
      String expected = new Description(Serialization.roundTrip(value)).text();

      Object stored = copier.store(value);
      Description kept = new Description(stored);
      Description loaded = new Description(copier.load(stored));
      Description loadedAgain = new Description(copier.load(stored));
      Description copied = new Description(copier.copy(value));

      String label = "seed " + seed;
      for (Description copy : new Description[] {loaded, loadedAgain, copied}) {
        assertThat(copy.text()).as(label).isEqualTo(expected);
        assertThat(copy.sharesMutablePartWith(original)).as(label).isFalse();
        assertThat(copy.sharesMutablePartWith(kept)).as(label).isFalse();
      }
      assertThat(kept.sharesMutablePartWith(original)).as(label).isFalse();
      assertThat(loaded.sharesMutablePartWith(loadedAgain)).as(label).isFalse();
      assertThat(new Description(value).text()).as(label).isEqualTo(original.text());
      direct += stored instanceof Serialized || stored instanceof Recorded ? 0 : 1;
      recorded += stored instanceof Recorded ? 1 : 0;
    }
    assertThat(direct).as("graphs copied directly").isBetween(GRAPHS / 2, GRAPHS * 19 / 20);
    assertThat(recorded).as("graphs recorded").isGreaterThan(GRAPHS / 20);
  }
}
