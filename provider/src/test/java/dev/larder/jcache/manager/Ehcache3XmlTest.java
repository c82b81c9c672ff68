package dev.larder.jcache.manager;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larder.jcache.LarderConfiguration;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import javax.cache.CacheException;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.expiry.CreatedExpiryPolicy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the comparison with the real Ehcache, in the stress module, cannot tell. */
class Ehcache3XmlTest extends ApplicationFixture {
  private static final String USERS =
      "<cache alias='users'><expiry><ttl>60</ttl></expiry><heap>100</heap></cache>";
  private static final String DEFAULT_TEMPLATE =
      """
      <service><j:defaults default-template='t'/></service>
      <cache-template name='t'><expiry><ttl>60</ttl></expiry><heap>5</heap></cache-template>""";

  /** Cannot be copied without its copier. */
  static final class Plain {}

  private CacheManager startOn(String body) {
    return start("ehcache.xml", "<config>\n" + body + "\n</config>");
  }

  @ParameterizedTest
  @ValueSource(strings = {"classpath:ehcache.xml", "classpath:/ehcache.xml", "ehcache.xml"})
  void theFileIsFoundByAnyUri(String uri) {
    write("ehcache.xml", "<config>" + USERS + "</config>");
    CacheManager manager = start(URI.create(uri));
    assertThat(inForce(manager, "users").getMaxEntries()).contains(100L);
    assertThatThrownBy(() -> create(manager, "users")).hasMessageContaining("already exists");
    assertThat(logs.warnings()).isEmpty();
  }

  @Test
  void aFileThatNothingNamesIsNotReadAndThatIsSaid() {
    Path file = write("ehcache.xml", "<!-- <ehcache> -->\n<config>" + USERS + "</config>");
    assertThat(start().getCacheNames()).isEmpty();
    assertThat(logs.warnings())
        .singleElement()
        .asString()
        .contains(file + ": is not read", "classpath:ehcache.xml");
    properties.put("ehcache.jsr107.config.default", file.toUri());
    assertThat(start().getCacheNames()).containsExactly("users");
  }

  @Test
  void lardersOwnSettingsWinButNotAnIntegrationsFallback() {
    properties.put("larder.fallback.expire-after-write", "1s");
    properties.put("larder.caches.users.max-bytes", "1MB");
    var users = inForce(startOn(USERS), "users");
    assertThat(users.getMaxEntries()).isEmpty();
    assertThat(users.getMaxBytes()).contains(1L << 20);
    assertThat(users.getExpireAfterWrite()).contains(Duration.ofMinutes(1));
    assertThat(logs.warnings()).isEmpty();

    write("larder.conf", "larder.defaults.expire-after-write = 1h");
    assertThat(inForce(startOn(USERS), "users").getExpireAfterWrite())
        .contains(Duration.ofHours(1));
    assertThat(logs.warnings())
        .singleElement()
        .asString()
        .contains("ehcache.xml:2", "larder.defaults wins");
  }

  @Test
  void aTemplateReplacesAPolicyFromCodeButNotLardersSettingsThere() {
    CacheManager manager = startOn(DEFAULT_TEMPLATE);
    var policy = CreatedExpiryPolicy.factoryOf(javax.cache.expiry.Duration.ONE_DAY);
    var plain =
        manager.createCache("a", new MutableConfiguration<>().setExpiryPolicyFactory(policy));
    assertThat(inForce(plain).getExpireAfterWrite()).contains(Duration.ofMinutes(1));
    var own = manager.createCache("b", new LarderConfiguration<>().setMaxEntries(9));
    assertThat(inForce(own).getMaxEntries()).contains(9L);
  }

  @Test
  void hibernatesTimestampsEscapeTheDefaultTemplate() {
    var region = inForce(create(startOn(DEFAULT_TEMPLATE), "default-update-timestamps-region"));
    assertThat(region.getMaxEntries()).isEmpty();
    assertThat(region.getExpireAfterWrite()).isEmpty();
  }

  @Test
  void offHeapBecomesTheBoundUnlessItCouldFillTheHeap() {
    String cache =
        "<cache alias='%s'><resources><heap>2</heap><offheap unit='%s'>1</offheap></resources></cache>\n";
    CacheManager manager = startOn(cache.formatted("small", "MB") + cache.formatted("huge", "PB"));
    assertThat(inForce(manager, "small").getMaxBytes()).contains(1L << 20);
    assertThat(inForce(manager, "small").getMaxEntries()).isEmpty();
    assertThat(inForce(manager, "huge").getMaxBytes()).isEmpty();
    assertThat(logs.warnings())
        .singleElement()
        .asString()
        .contains("ehcache.xml:2 (and 1 more): <offheap>");
  }

  @Test
  void aDiskNeedsItsJar() {
    String body =
        "<cache alias='a'><resources><heap>2</heap><disk unit='MB'>9</disk></resources></cache>";
    assertThat(inForce(startOn(body), "a").getMaxEntries()).contains(2L);
    assertThat(logs.warnings()).singleElement().asString().contains("<disk>", "larder-disk");
    assertThatThrownBy(() -> loadWithDisk("a.xml", "<config>" + body + "</config>"))
        .hasMessageContaining("needs <persistence");
  }

  @Test
  void typesAreSpeltAsInJavaSource() {
    var cache =
        inForce(
            startOn(
                "<cache alias='a'><key-type>java.util.Map.Entry</key-type><value-type>byte[]</value-type></cache>"),
            "a");
    assertThat(cache.getKeyType()).isEqualTo(Map.Entry.class);
    assertThat(cache.getValueType()).isEqualTo(byte[].class);
  }

  @Test
  void aDefaultCopierAppliesToCachesOfItsType() {
    CacheManager manager =
        startOn(
            """
            <default-copiers><copier type='java.util.Date'>shop.DateCopier</copier></default-copiers>
            <cache alias='dates'><value-type>java.util.Date</value-type></cache>
            <cache alias='other'/>""");
    assertThat(inForce(manager, "dates").isStoreByValue()).isTrue();
    assertThat(inForce(manager, "other").isStoreByValue()).isFalse();
    assertThat(logs.warnings()).singleElement().asString().contains("shop.DateCopier");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          <thread-pools><thread-pool alias='p' min-size='1' max-size='2'/></thread-pools> | <thread-pools>
          <cache alias='a'><eviction-advisor>shop.Advisor</eviction-advisor></cache> | <eviction-advisor>
          <cache alias='a'><value-type serializer='shop.Kryo'/></cache> | serializer
          <cache alias='a'><resources><sharedHeap/></resources></cache> | <sharedHeap>
          <service><m:management cache-manager-alias='x'/></service> | <management>
          """)
  void tuningIsNamedInOneWarning(String body, String named) {
    startOn(body);
    assertThat(logs.warnings()).singleElement().asString().contains("ehcache.xml:2", named);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          <cache alias='a'><loader-writer><class>x.Y</class></loader-writer></cache> | <loader-writer>
          <cache alias='a'><listeners><listener><class>x.Y</class></listener></listeners></cache> | <listener>
          <cache alias='a'><expiry><class>x.Y</class></expiry></cache> | x.Y
          <service><tc:cluster><tc:connection url='terracotta://h/c'/></tc:cluster></service> | clustering
          <cache alias='a'><resources><tc:clustered-shared sharing='p'/></resources></cache> | clustering
          <cache alias='a'><tx:xa-store unique-XAResource-id='x'/></cache> | transactions
          <cache alias='a'><value-type copier='x.Y'>dev.larder.jcache.manager.Ehcache3XmlTest.Plain</value-type></cache> | Serializable
          <cache alias='a'><key-type>shop.Missing</key-type></cache> | no class 'shop.Missing'
          <cache alias='a' uses-template='smal'/><cache-template name='small'/> | did you mean 'small'
          <cache alias='a'/><cache alias='a'/> | listed twice
          <cache alias='a'><expiri/></cache> | did you mean 'expiry'
          <cache name='a'/> | needs the attribute alias
          <cache alias='a'><heap>10,000</heap></cache> | '10,000'
          <cache alias='a'><heap>0</heap></cache> | above zero
          <cache alias='a'><heap>${no.such.property}</heap></cache> | ${no.such.property}
          <cache alias='a'><expiry><ttl unit='weeks'>1</ttl></expiry></cache> | 'weeks'
          """)
  void whatWouldChangeResultsIsRefusedWithItsLine(String body, String named) {
    assertThatThrownBy(() -> startOn(body))
        .isInstanceOf(CacheException.class)
        .hasMessageContainingAll("ehcache.xml:2: ", named);
  }

  @Test
  void aTemplateThatNothingUsesStopsNothing() {
    String unused =
        "<cache-template name='t'><loader-writer><class>x.Y</class></loader-writer></cache-template>";
    assertThat(startOn(unused + USERS).getCacheNames()).containsExactly("users");
  }
}
