package dev.larder.stress.peers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larder.jcache.LarderCachingProvider;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import org.ehcache.config.CacheRuntimeConfiguration;
import org.ehcache.config.ResourceType;
import org.ehcache.config.SizedResourcePool;
import org.ehcache.config.units.MemoryUnit;
import org.ehcache.expiry.ExpiryPolicy;
import org.ehcache.jsr107.EhcacheCachingProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Larder and the real Ehcache 3 read the same generated files, and must agree. */
class EhcacheOracleTest {
  private static final List<String> LISTED = List.of("a", "b.c", "d e");
  private static final List<String> FROM_CODE = List.of("mapped", "other");
  private static final String AMOUNT_PROPERTY = "oracle.amount";

  @TempDir Path directory;

  @Test
  void generatedFilesMeanTheSame() throws IOException {
    System.setProperty(AMOUNT_PROPERTY, "77");
    ClassLoader loader = getClass().getClassLoader();
    for (int seed = 0; seed < 20; seed++) {
      String xml = config(new Dice(seed));
      URI file = Files.writeString(directory.resolve(seed + ".xml"), xml).toUri();
      List<Object> expected;
      // One after the other, since both give their MBeans the same names.
      try (CacheManager ehcache = new EhcacheCachingProvider().getCacheManager(file, loader)) {
        expected = observe(ehcache, true);
      }
      try (CacheManager larder = new LarderCachingProvider().getCacheManager(file, loader)) {
        assertThat(observe(larder, false)).as(xml).containsExactlyElementsOf(expected);
      }
    }
  }

  private static List<Object> observe(CacheManager manager, boolean isEhcache) {
    assertThat(manager.getCacheNames()).containsExactlyInAnyOrderElementsOf(LISTED);
    List<Object> seen = new ArrayList<>();
    for (String name : FROM_CODE) {
      manager.createCache(name, typed(String.class, ArrayList.class));
    }
    for (String name : List.of("a", "b.c", "d e", "mapped", "other")) {
      Cache<Object, Object> cache = manager.getCache(name);
      Meaning meaning = isEhcache ? onEhcache(cache) : Meaning.onLarder(cache);
      seen.add(List.of(name, meaning, copies(cache, meaning)));
    }
    return seen;
  }

  private static <K, V> MutableConfiguration<K, V> typed(Class<K> keyType, Class<V> valueType) {
    return new MutableConfiguration<K, V>().setTypes(keyType, valueType);
  }

  private static Optional<Boolean> copies(Cache<Object, Object> cache, Meaning meaning) {
    boolean mayExpire =
        meaning
            .afterWrite()
            .or(meaning::afterAccess)
            .filter(time -> time.toMinutes() < 1)
            .isPresent();
    // Ehcache cannot weigh objects without access to the JDK's fields.
    if (mayExpire || meaning.maxBytes().isPresent()) {
      return Optional.empty();
    }
    var value = new ArrayList<>(List.of(1));
    cache.put("key", value);
    assertThat(cache.get("key")).isEqualTo(value);
    return Optional.of(cache.get("key") != value);
  }

  @SuppressWarnings("unchecked")
  private static Meaning onEhcache(Cache<Object, Object> cache) {
    CacheRuntimeConfiguration<Object, Object> own =
        cache.unwrap(org.ehcache.Cache.class).getRuntimeConfiguration();
    SizedResourcePool heap = own.getResourcePools().getPoolForResource(ResourceType.Core.HEAP);
    Optional<Long> size = Optional.of(heap.getSize()).filter(amount -> amount < Long.MAX_VALUE);
    Optional<Duration> created = finite(own.getExpiryPolicy().getExpiryForCreation("key", "value"));
    Optional<Duration> read =
        finite(own.getExpiryPolicy().getExpiryForAccess("key", () -> "value"));
    return Meaning.of(
        cache,
        heap.getUnit() instanceof MemoryUnit ? Optional.empty() : size,
        heap.getUnit() instanceof MemoryUnit unit ? size.map(unit::toBytes) : Optional.empty(),
        read.isPresent() ? Optional.empty() : created,
        read);
  }

  private static Optional<Duration> finite(Duration duration) {
    return Optional.ofNullable(duration).filter(time -> !time.equals(ExpiryPolicy.INFINITE));
  }

  private static String config(Dice dice) {
    var xml =
        new StringBuilder(
            "<config xmlns='http://www.ehcache.org/v3' xmlns:j='http://www.ehcache.org/v3/jsr107'>\n");
    xml.append(
        dice.maybe(
            "<service><j:defaults%s%s>%s</j:defaults></service>\n"
                .formatted(
                    dice.maybe(" default-template='t0'"),
                    switches(dice),
                    dice.maybe("<j:cache name='mapped' template='t1'/>"))));
    for (String template : List.of("t0", "t1")) {
      xml.append(
          "<cache-template name='%s'>%s</cache-template>\n".formatted(template, body(dice, true)));
    }
    for (String name : LISTED) {
      String template = dice.oneOf("", " uses-template='t0'", " uses-template='t1'");
      xml.append(
          "<cache alias='%s'%s>%s</cache>\n"
              .formatted(name, template, body(dice, template.isEmpty())));
    }
    return xml + "</config>";
  }

  private static String body(Dice dice, boolean needsHeap) {
    String copier =
        dice.oneOf(
            "",
            " copier='org.ehcache.impl.copy.SerializingCopier'",
            " copier='org.ehcache.impl.copy.IdentityCopier'");
    String lifetime = dice.oneOf("ttl", "tti");
    String unit =
        dice.maybe(
            " unit='%s'"
                .formatted(
                    dice.oneOf(
                        "nanos", "micros", "millis", "seconds", "minutes", "hours", "days")));
    String heap =
        "<heap%s>%s</heap>"
            .formatted(
                dice.oneOf("", "", " unit='entries'", " unit='kB'", " unit='MB'"), amount(dice));
    String bound = dice.oneOf(heap, "<resources>" + heap + "</resources>");
    return dice.maybe("<key-type>java.lang.String</key-type>")
        + dice.maybe("<value-type%s>\n  java.util.ArrayList\n</value-type>".formatted(copier))
        + dice.oneOf(
            "",
            "<expiry><none/></expiry>",
            "<expiry><%s%s>%s</%1$s></expiry>".formatted(lifetime, unit, amount(dice)))
        + (needsHeap ? bound : dice.maybe(bound))
        + dice.maybe("<j:mbeans" + switches(dice) + "/>");
  }

  private static String amount(Dice dice) {
    return dice.oneOf("" + dice.amount(), " " + dice.amount() + " ", "${" + AMOUNT_PROPERTY + "}");
  }

  private static String switches(Dice dice) {
    return dice.maybe(" enable-statistics='" + dice.flag() + "'")
        + dice.maybe(" enable-management='" + dice.flag() + "'");
  }
}
