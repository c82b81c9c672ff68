package dev.larder.jcache.copy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.core.size.Sizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Date;
import java.util.List;
import org.junit.jupiter.api.Test;

@SuppressWarnings("JavaUtilDate")
class CopierTest {
  private final Copier copier = Copier.byValue("orders", getClass().getClassLoader());

  @Test
  void copiesAreEqualAndApart() {
    List<Object> value = new ArrayList<>(List.of("a", new Date(1), Thread.State.NEW, int.class));
    assertThat(copier.copy(value)).isEqualTo(value).isNotSameAs(value);
  }

  @Test
  void storedFormsAreSizedByWhatTheyHold() {
    Object value =
        Collections.synchronizedList(new ArrayList<>(List.of(new byte[10_000], new Date(1))));
    assertThat(new Sizer().sizeOf(copier.store(value))).isBetween(10_000L, 10_500L);
    assertThat(new Sizer().sizeOf(value)).isBetween(10_000L, 10_500L);
  }
}
