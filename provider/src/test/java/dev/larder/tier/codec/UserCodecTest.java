package dev.larder.tier.codec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larder.config.CacheSettings;
import dev.larder.config.Setting;
import dev.larder.core.CacheCodec;
import dev.larder.jcache.codec.SampleKeys.AnyCase;
import dev.larder.jcache.codec.SampleKeys.Eager;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import javax.cache.CacheException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UserCodecTest {
  private final Codec plain = new Codec("orders", getClass().getClassLoader(), null);

  record Note(String text) {}

  /** Leaves its type to subclasses, as a base class for JSON would. */
  public abstract static class TextCodec<T> implements CacheCodec<T> {
    abstract String write(T object) throws IOException;

    abstract T read(String text) throws IOException;

    @Override
    public byte[] encode(T object) throws IOException {
      return write(object).getBytes(UTF_8);
    }

    @Override
    public T decode(byte[] bytes) throws IOException {
      return read(new String(bytes, UTF_8));
    }
  }

  public static class NoteCodec extends TextCodec<Note> {
    @Override
    String write(Note note) throws IOException {
      if (note.text().isEmpty()) {
        throw new IOException("an empty note");
      }
      return note.text();
    }

    @Override
    Note read(String text) {
      return text.equals("lost") ? null : new Note(text.strip());
    }
  }

  public static final class OtherNoteCodec extends NoteCodec {}

  public static final class AnyCaseCodec extends TextCodec<AnyCase> {
    @Override
    String write(AnyCase key) {
      return key.toString().toLowerCase(Locale.ROOT);
    }

    @Override
    AnyCase read(String text) {
      return new AnyCase(text);
    }
  }

  public static final class Broken extends NoteCodec {
    public Broken() {
      throw new IllegalStateException("no schema");
    }
  }

  @Test
  void valueNeedNotBeSerializableAndOtherTypesKeepTheirEncoding() {
    Codec codec = with(Setting.VALUE_CODEC, NoteCodec.class.getName());
    assertThat(codec.decodeValue(codec.encodeValue(new Note("a")))).isEqualTo(new Note("a"));
    assertThat(codec.encodeValue("a")).isEqualTo(plain.encodeValue("a"));
    assertThat(codec.decodeValue(plain.encodeValue(List.of(1)))).isEqualTo(List.of(1));
  }

  @Test
  void bytesReachNoOtherCodec() {
    byte[] bytes = with(Setting.VALUE_CODEC, NoteCodec.class.getName()).encodeValue(new Note("a"));
    for (Codec other : List.of(plain, with(Setting.VALUE_CODEC, OtherNoteCodec.class.getName()))) {
      assertThatThrownBy(() -> other.decodeValue(bytes))
          .isInstanceOf(UnreadableException.class)
          .hasMessageContainingAll("'orders'", "value-codec");
    }
  }

  @Test
  void failureNamesTheCodec() {
    Codec codec = with(Setting.VALUE_CODEC, NoteCodec.class.getName());
    assertThatThrownBy(() -> codec.encodeValue(new Note("")))
        .isExactlyInstanceOf(CacheException.class)
        .hasMessageContainingAll("'orders'", NoteCodec.class.getName(), "an empty note");
    byte[] lost = codec.encodeValue(new Note("lost"));
    assertThatThrownBy(() -> codec.decodeValue(lost))
        .isInstanceOf(UnreadableException.class)
        .hasMessageContaining("returned null");
  }

  @Test
  void keyCodecAlsoServesThePartsOfAKey() {
    Codec codec = with(Setting.KEY_CODEC, AnyCaseCodec.class.getName());
    assertThat(codec.encodeKey(new AnyCase("a"))).isEqualTo(codec.encodeKey(new AnyCase("A")));
    Object key = new Eager(new Object[] {1, new AnyCase("A")});
    byte[] bytes = codec.encodeKey(new Eager(new Object[] {1, new AnyCase("a")}));
    assertThat(codec.encodeKey(key)).isEqualTo(bytes);
    assertThat(codec.decodeKey(bytes)).isEqualTo(key).hasSameHashCodeAs(key);
    assertThatThrownBy(() -> plain.decodeKey(bytes)).isInstanceOf(UnreadableException.class);
  }

  @Test
  void keyThatItsCodecLosesIsRefused() {
    assertThatThrownBy(
            () -> with(Setting.KEY_CODEC, NoteCodec.class.getName()).encodeKey(new Note("a ")))
        .isInstanceOf(UnsupportedKeyException.class)
        .hasMessageContaining("not equal");
  }

  @Test
  void keyStoredBeforeItHadACodecCountsAsAbsent() {
    byte[] bytes = plain.encodeKey(new Note("a"));
    assertThatThrownBy(() -> with(Setting.KEY_CODEC, NoteCodec.class.getName()).decodeKey(bytes))
        .isInstanceOf(UnreadableException.class)
        .hasMessageContaining("other bytes");
  }

  @ParameterizedTest
  @CsvSource({
    "com.shop.Missing, does not have",
    "java.lang.String, does not implement dev.larder.core.CacheCodec",
    "dev.larder.tier.codec.UserCodecTest$TextCodec, public constructor",
    "dev.larder.tier.codec.UserCodecTest$Broken, no schema"
  })
  void classThatCannotServeIsNamed(String name, String reason) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> with(Setting.VALUE_CODEC, name))
        .withMessageContainingAll("'orders'", "value-codec", name, reason);
  }

  private Codec with(Setting<String> setting, String name) {
    return new Codec(
        "orders",
        getClass().getClassLoader(),
        CacheSettings.EMPTY.with(setting, name),
        Object.class);
  }
}
