package dev.larder.copy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import org.junit.jupiter.api.Test;

class RoundTripPropertyTest {
  private static final int GRAPHS = Integer.getInteger("copier.graphs", 1500);

  private final Copier copier = Copier.byValue("graphs", getClass().getClassLoader());

  @Test
  void everyCopyEqualsASerializationRoundTripAndSharesNothingMutable() throws Exception {
    int direct = 0;
    for (int seed = 0; seed < GRAPHS; seed++) {
      Object value = new RandomGraphs(seed).next();
      Description original = new Description(value);
      String expected = new Description(roundTrip(value)).text();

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
      direct += stored instanceof Serialized ? 0 : 1;
    }
    assertThat(direct)
        .as("graphs copied without serialization")
        .isBetween(GRAPHS / 2, GRAPHS * 19 / 20);
  }

  private static Object roundTrip(Object value) throws IOException, ClassNotFoundException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    }
    return new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
  }
}
