package dev.larder.jcache.cache;

import static dev.larder.config.Setting.EXPIRE_AFTER_ACCESS;
import static dev.larder.config.Setting.EXPIRE_AFTER_WRITE;
import static dev.larder.config.Setting.MAX_BYTES;
import static dev.larder.config.Setting.MAX_ENTRIES;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.larder.config.ManagerSettings;
import dev.larder.config.Setting;
import dev.larder.core.EvictionPolicy;
import dev.larder.core.SecondLevelFailure;
import dev.larder.jcache.LarderConfiguration;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Properties;
import javax.cache.configuration.Configuration;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.expiry.CreatedExpiryPolicy;
import javax.cache.expiry.EternalExpiryPolicy;
import javax.cache.expiry.ExpiryPolicy;
import org.junit.jupiter.api.Test;

class ResolvedConfigurationTest {
  private static final String TIMESTAMPS = "app.default-update-timestamps-region";
  private static final javax.cache.expiry.Duration MINUTE = javax.cache.expiry.Duration.ONE_MINUTE;
  private static final javax.cache.expiry.Duration HOUR = javax.cache.expiry.Duration.ONE_HOUR;

  private final MutableConfiguration<String, String> plain = new MutableConfiguration<>();

  @Test
  void withNoSettingsTheCopyEqualsWhatWasGiven() {
    plain.setTypes(String.class, String.class).setStatisticsEnabled(true);
    plain.setExpiryPolicyFactory(CreatedExpiryPolicy.factoryOf(HOUR));
    assertThat(resolve("a", plain).jcache()).isEqualTo(plain).isNotSameAs(plain);
  }

  @Test
  void codeBeatsDefaultsAndGivesWayToCaches() {
    var code = new LarderConfiguration<String, String>().setMaxEntries(2).setStoreByValue(false);
    String[] settings = {
      "defaults.max-entries=1", "defaults.store-by-value=true", "defaults.statistics=on",
      "caches.b*.max-entries=3", "caches.bb.max-entries=4", "caches.bb.store-by-value=true"
    };
    assertThat(List.of("a", "b", "bb"))
        .map(name -> resolve(name, code, settings).settings().get(MAX_ENTRIES))
        .containsExactly(2L, 3L, 4L);
    assertThat(resolve("a", plain, settings).settings().get(MAX_ENTRIES)).isEqualTo(1);
    assertThat(resolve("a", code, settings).jcache().isStoreByValue()).isFalse();
    assertThat(resolve("a", code, settings).jcache().isStatisticsEnabled()).isTrue();
    assertThat(resolve("bb", code, settings).jcache().isStoreByValue()).isTrue();
  }

  @Test
  void aStrongerBoundReplacesBothWeakerOnes() {
    String[] settings = {
      "defaults.max-entries=1",
      "defaults.max-bytes=2",
      "caches.b.max-bytes=3",
      "caches.c.max-entries=none",
      "caches.c.max-bytes=none"
    };
    assertThat(resolve("a", plain, settings).settings().describe())
        .containsKeys("max-entries", "max-bytes");
    assertThat(resolve("b", plain, settings).settings().get(MAX_ENTRIES)).isNull();
    assertThat(resolve("b", plain, settings).settings().get(MAX_BYTES)).isEqualTo(3);
    assertThat(resolve("c", plain, settings).settings().isBounded()).isFalse();
  }

  @Test
  void lifetimesBecomeExpiryPolicies() {
    ExpiryPolicy write = policyOf(resolve("a", plain, "defaults.expire-after-write=1m"));
    assertThat(lifetimes(write)).containsExactly(MINUTE, MINUTE, null);
    ExpiryPolicy access = policyOf(resolve("a", plain, "defaults.expire-after-access=1m"));
    assertThat(lifetimes(access)).containsExactly(MINUTE, MINUTE, MINUTE);
    var both =
        resolve("a", plain, "defaults.expire-after-access=1m", "caches.a.expire-after-write=1h");
    assertThat(lifetimes(policyOf(both))).containsExactly(HOUR, HOUR, null);
    assertThat(both.settings().get(EXPIRE_AFTER_ACCESS)).isEqualTo(Duration.ofMinutes(1));
  }

  @Test
  void theCodesPolicyBeatsDefaultLifetimesOnly() {
    plain.setExpiryPolicyFactory(CreatedExpiryPolicy.factoryOf(HOUR));
    String[] settings = {"defaults.expire-after-write=1s", "caches.b.expire-after-access=1m"};
    assertThat(policyOf(resolve("a", plain, settings))).isEqualTo(new CreatedExpiryPolicy(HOUR));
    assertThat(resolve("a", plain, settings).settings().get(EXPIRE_AFTER_WRITE)).isNull();
    assertThat(lifetimes(policyOf(resolve("b", plain, settings)))).containsOnly(MINUTE);
  }

  @Test
  void neverCancelsAnInheritedLifetime() {
    String[] settings = {"defaults.expire-after-write=1s", "caches.a.expire-after-write=never"};
    var code =
        new LarderConfiguration<String, String>().setExpireAfterWrite(LarderConfiguration.NEVER);
    assertThat(policyOf(resolve("a", plain, settings))).isInstanceOf(EternalExpiryPolicy.class);
    assertThat(policyOf(resolve("b", code, settings))).isInstanceOf(EternalExpiryPolicy.class);
  }

  @Test
  void hibernatesTimestampsEscapeDefaultsAndPatternsButNotTheirOwnName() {
    var exempt =
        resolve(
            TIMESTAMPS,
            plain,
            "defaults.max-bytes=1MB",
            "defaults.disk.path=cache",
            "defaults.statistics=on",
            "defaults.second-level-failure=bypass",
            "defaults.expiry-jitter=10%",
            "caches.*.key-codec=a.K",
            "caches.*.max-entries=5",
            "caches.app.*.expire-after-write=1m");
    assertThat(exempt.unbounded()).isTrue();
    assertThat(exempt.jcache().isStatisticsEnabled()).isTrue();
    assertThat(exempt.settings().describe())
        .doesNotContainKeys("max-bytes", "max-entries", "disk.path", "expire-after-write")
        .doesNotContainKeys("expiry-jitter", "key-codec")
        .containsEntry("second-level-failure", "bypass");
    assertThat(resolve(TIMESTAMPS, plain, "caches." + TIMESTAMPS + ".max-entries=9").unbounded())
        .isFalse();
    assertThat(resolve("other", plain).unbounded()).isFalse();
  }

  @Test
  void everySettingHasATypedFormThatIsResolvedCopiedAndSerialized() throws Exception {
    var code =
        new LarderConfiguration<String, String>()
            .setMaxEntries(1)
            .setMaxBytes(2)
            .setPolicy(EvictionPolicy.ADAPTIVE)
            .setExpireAfterWrite(Duration.ofSeconds(3))
            .setExpireAfterAccess(Duration.ofSeconds(4))
            .setRefreshAfter(Duration.ofSeconds(5))
            .setStaleIfError(Duration.ofHours(1))
            .setLoadTimeout(Duration.ofSeconds(9))
            .setExpiryJitter(0.1)
            .setHitRatioCurve(true)
            .setDiskPath(Path.of("cache"))
            .setDiskMaxBytes(6)
            .setRedisUri("redis://localhost")
            .setRedisTimeout(Duration.ofSeconds(7))
            .setRedisNearLifetime(Duration.ofSeconds(8))
            .setRedisKeyPrefix("p")
            .setSecondLevelFailure(SecondLevelFailure.BYPASS)
            .setKeyCodec("a.K")
            .setValueCodec("a.V")
            .setAllowedClasses(List.of("a.*"));
    var resolved = resolve("a", code);
    assertThat(resolved.settings().describe().keySet())
        .containsExactlyElementsOf(Setting.perCache().stream().map(Setting::name).toList());
    assertThat(resolved.settings().describe().values().stream().collect(joining(" ")))
        .isEqualTo(
            "1 2B adaptive 3s 4s 5s 1h 9s 10% true false false true cache 6B"
                + " redis://localhost 7s 8s p bypass a.K a.V a.*");
    assertThat(resolved.toLarderConfiguration(plain, resolved.settings())).isEqualTo(code);
    assertThat(new LarderConfiguration<>(code)).isEqualTo(code).hasSameHashCodeAs(code);
    assertThat(new LarderConfiguration<>(code).setMaxEntries(9)).isNotEqualTo(code);

    var bytes = new ByteArrayOutputStream();
    try (var out = new ObjectOutputStream(bytes)) {
      out.writeObject(code);
    }
    try (var in = new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
      assertThat(in.readObject()).isEqualTo(code);
    }
  }

  @Test
  void typedSettersRefuseWhatAFileMayNotSay() {
    var code = new LarderConfiguration<String, String>();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> code.setMaxBytes(0))
        .withMessageContaining("max-bytes");
    assertThatIllegalArgumentException().isThrownBy(() -> code.setRefreshAfter(Duration.ZERO));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> code.setExpireAfterWrite(Duration.ofSeconds(-1)));
    assertThat(code).isEqualTo(plain);
  }

  private static ResolvedConfiguration<String, String> resolve(
      String name, Configuration<String, String> code, String... settings) {
    var properties = new Properties();
    for (String setting : settings) {
      String[] parts = setting.split("=", 2);
      properties.put("larder." + parts[0], parts[1]);
    }
    ClassLoader loader = ClassLoader.getPlatformClassLoader();
    return ResolvedConfiguration.of(
        name, code, ManagerSettings.load(URI.create("larder:test"), loader, properties));
  }

  private static ExpiryPolicy policyOf(ResolvedConfiguration<?, ?> resolved) {
    return resolved.jcache().getExpiryPolicyFactory().create();
  }

  private static List<javax.cache.expiry.Duration> lifetimes(ExpiryPolicy policy) {
    return Arrays.asList(
        policy.getExpiryForCreation(), policy.getExpiryForUpdate(), policy.getExpiryForAccess());
  }
}
