package dev.larder.disk.keys;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.DayOfWeek.MONDAY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larder.disk.Fork;
import dev.larder.jcache.LarderCachingProvider;
import dev.larder.jcache.LarderConfiguration;
import dev.larder.tier.codec.Codec;
import dev.larder.tier.codec.UnreadableException;
import dev.larder.tier.codec.UnsupportedKeyException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import javax.cache.Cache;
import javax.cache.CacheManager;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.MethodSource;

class OrdinaryKeysTest {
  private static final HexFormat HEX = HexFormat.of();
  private static final String IDENTITY_HASH = "an identity hash code";
  static final Set<String> UNSUPPORTED = OrdinaryKeys.UNSUPPORTED;

  /** The first release gave these bytes that another JVM, or an equal key, did not share. */
  private static final Set<String> RESPELLED =
      Set.of(
          "subclass/2",
          "interface/0",
          "interface/1",
          "kept hash of an entity/0",
          "kept hash of a Currency/0",
          "kept hash of its class/0",
          "kept hash of a constant/0",
          "kept hash of a helper/0",
          "kept hash in a record/0",
          "kept wide hash of an enum/0");

  /** Stores the last spelling of each key, or removes it. */
  public static void main(String[] arguments) {
    boolean removes = arguments[1].equals("remove");
    OrdinaryKeys.skipIdentityHashCodes(removes ? 11 : 23);
    try (CacheManager manager = new LarderCachingProvider().getCacheManager()) {
      Cache<Object, Object> cache = cache(manager, Path.of(arguments[0]));
      Map<String, List<Object>> all = OrdinaryKeys.all();
      for (String name : supported().toList()) {
        Object key = all.get(name).get(all.get(name).size() - 1);
        if (removes) {
          assertThat(cache.remove(key)).as(name).isTrue();
        } else {
          cache.put(key, name);
        }
      }
      cache.put(IDENTITY_HASH, MONDAY.hashCode());
    }
  }

  static Stream<String> supported() {
    return OrdinaryKeys.all().keySet().stream().filter(name -> !UNSUPPORTED.contains(name));
  }

  @ParameterizedTest
  @MethodSource("supported")
  void equalKeysGetTheSameBytes(String name) {
    List<Object> equal = OrdinaryKeys.all().get(name);
    byte[] bytes = codec().encodeKey(equal.get(0));
    for (Object key : equal) {
      assertThat(Map.of(equal.get(0), name).get(key)).isEqualTo(name);
      assertThat(codec().encodeKey(key)).isEqualTo(bytes);
    }
  }

  @ParameterizedTest
  @FieldSource("UNSUPPORTED")
  void othersAreRefusedByNameWithARemedy(String name) {
    for (Object key : OrdinaryKeys.all().get(name)) {
      assertThatThrownBy(() -> codec().encodeKey(key))
          .isInstanceOf(UnsupportedKeyException.class)
          .hasMessageContainingAll("'keys'", key.getClass().getTypeName(), "key-codec");
    }
  }

  @Test
  @Timeout(300)
  void otherJvmsFindAndRemoveThem(@TempDir Path root) throws Exception {
    run(root, "put");
    Map<String, List<Object>> all = OrdinaryKeys.all();
    try (CacheManager manager = new LarderCachingProvider().getCacheManager()) {
      Cache<Object, Object> cache = cache(manager, root);
      assertThat(cache.getAndRemove(IDENTITY_HASH)).isNotNull().isNotEqualTo(MONDAY.hashCode());
      supported().forEach(name -> assertThat(cache.get(all.get(name).get(0))).isEqualTo(name));
      Map<Object, Object> iterated = new HashMap<>();
      cache.forEach(entry -> iterated.put(entry.getKey(), entry.getValue()));
      assertThat(iterated).hasSize((int) supported().count());
      supported().forEach(name -> assertThat(iterated.get(all.get(name).get(0))).isEqualTo(name));
    }
    run(root, "remove");
    try (CacheManager manager = new LarderCachingProvider().getCacheManager()) {
      Cache<Object, Object> cache = cache(manager, root);
      supported().forEach(name -> assertThat(cache.get(all.get(name).get(0))).as(name).isNull());
    }
  }

  /** Each line of the fixture is a key's name, its position among equal ones, and its bytes. */
  @Test
  void keysOfTheFirstReleaseKeepTheirBytesUnlessTheyWereWrong() throws IOException {
    Map<String, List<Object>> all = OrdinaryKeys.all();
    Codec codec = codec();
    Set<String> respelled = new TreeSet<>();
    try (InputStream in = getClass().getResourceAsStream("format-1.txt")) {
      for (String line : new String(in.readAllBytes(), UTF_8).lines().toList()) {
        String[] fields = line.split("[/=]", -1);
        Object key = all.get(fields[0]).get(Integer.parseInt(fields[1]));
        byte[] released = HEX.parseHex(fields[2]);
        if (HEX.formatHex(codec.encodeKey(key)).equals(fields[2])) {
          assertThat(codec.decodeKey(released)).isEqualTo(key).hasSameHashCodeAs(key);
        } else {
          respelled.add(fields[0] + '/' + fields[1]);
          assertThatThrownBy(() -> codec.decodeKey(released))
              .as(line)
              .isInstanceOf(UnreadableException.class);
        }
      }
    }
    assertThat(respelled).containsExactlyInAnyOrderElementsOf(RESPELLED);
  }

  private static void run(Path root, String step) throws Exception {
    Process child = Fork.start(OrdinaryKeysTest.class, root, step);
    assertThat(child.inputReader().lines()).isEmpty();
    assertThat(child.waitFor()).isZero();
  }

  private static Codec codec() {
    return new Codec("keys", OrdinaryKeysTest.class.getClassLoader(), null);
  }

  private static Cache<Object, Object> cache(CacheManager manager, Path root) {
    return manager.createCache(
        "keys", new LarderConfiguration<>().setDiskPath(root).setStoreByValue(false));
  }
}
