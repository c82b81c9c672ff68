package dev.larder.jcache.manager;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larder.config.Setting;
import dev.larder.core.EvictionPolicy;
import java.nio.file.Path;
import java.time.Duration;
import javax.cache.CacheException;
import javax.cache.CacheManager;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class Ehcache2XmlTest extends ApplicationFixture {
  private static final String FILE =
      """
      <ehcache xsi:noNamespaceSchemaLocation="../no/such.xsd" updateCheck="false">
        <diskStore path="java.io.tmpdir"/>
        <cacheManagerEventListenerFactory class="" properties=""/>
        <defaultCache maxElementsInMemory="50" timeToLiveSeconds="120" overflowToDisk="false"/>
        <cache name="users" maxEntriesLocalHeap="10" timeToIdleSeconds="30" timeToLiveSeconds="60"
               statistics="true" transactionalMode="off" diskExpiryThreadIntervalSeconds="120"/>
        <cache name="forever" maxElementsInMemory="0" eternal="true" timeToLiveSeconds="60"/>
        <cache name="copied" maxBytesLocalHeap="2M" timeToLiveSeconds="0" copyOnRead="true">
          <persistence strategy="none"/>
          <terracotta clustered="false"/>
        </cache>
      </ehcache>""";

  private CacheManager startOn(String body) {
    return start("caches.xml", "<ehcache>\n" + body + "\n</ehcache>");
  }

  @Test
  void listedCachesKeepTheirMeaningAndInheritNothing() {
    CacheManager manager = start("caches.xml", FILE);
    assertThat(manager.getCacheNames()).containsExactly("copied", "forever", "users");
    var users = inForce(manager, "users");
    assertThat(users.getMaxEntries()).contains(10L);
    assertThat(users.getExpireAfterWrite()).contains(Duration.ofSeconds(60));
    assertThat(users.getExpireAfterAccess()).contains(Duration.ofSeconds(30));
    assertThat(users.isStoreByValue()).isFalse();
    assertThat(users.isStatisticsEnabled()).isTrue();
    assertThat(inForce(manager, "forever").getMaxEntries()).isEmpty();
    assertThat(inForce(manager, "forever").getExpireAfterWrite()).isEmpty();
    var copied = inForce(manager, "copied");
    assertThat(copied.getMaxBytes()).contains(2L << 20);
    assertThat(copied.getExpireAfterWrite()).isEmpty();
    assertThat(copied.isStoreByValue()).isTrue();
    assertThat(logs.warnings()).isEmpty();
  }

  @Test
  void theDefaultCacheIsForCachesFromCode() {
    var other = inForce(create(start("caches.xml", FILE), "other"));
    assertThat(other.getMaxEntries()).contains(50L);
    assertThat(other.getExpireAfterWrite()).contains(Duration.ofMinutes(2));
    assertThat(other.isStoreByValue()).isFalse();
  }

  @Test
  void theFileIsFoundUnnamedAndItsCachesMayStillBeCreatedUntilTheyAreUsed() {
    write("ehcache.xml", FILE);
    CacheManager manager = start();
    assertThat(inForce(create(manager, "users")).getMaxEntries()).contains(10L);
    assertThatThrownBy(() -> create(manager, "users")).hasMessageContaining("already exists");
    assertThat(manager.getCache("forever")).isNotNull();
    assertThatThrownBy(() -> create(manager, "forever")).hasMessageContaining("already exists");
  }

  @Test
  void anUnnamedFileIsLeftToEhcacheIfThatIsStillThere() {
    write("ehcache.xml", FILE);
    write("net/sf/ehcache/CacheManager.class", "");
    assertThat(start().getCacheNames()).isEmpty();
    assertThat(logs.warnings()).singleElement().asString().contains("is not read", "Ehcache 2");
  }

  @Test
  void aFileLeftBehindDoesNotStopAnApplicationThatHasLardersOwn() {
    write("ehcache.xml", "<ehcache><terracottaConfig url='a'/></ehcache>");
    assertThatThrownBy(this::start).hasMessageContaining("ehcache.xml:1: replication");
    write("larder.conf", "larder.budget = 1MB");
    assertThat(start().getCacheNames()).isEmpty();
    assertThat(logs.warnings())
        .singleElement()
        .asString()
        .contains("ehcache.xml:1", "none of that file");
  }

  @Test
  void aPercentageIsOfTheManagersPool() {
    var manager =
        start(
            "a.xml",
            "<ehcache maxBytesLocalHeap='10m'><cache name='a' maxBytesLocalHeap='20%'/></ehcache>");
    assertThat(inForce(manager, "a").getMaxBytes()).contains(2L << 20);
  }

  @Test
  void lfuBecomesTheAdaptivePolicy() {
    var manager =
        startOn("<cache name='a' maxElementsInMemory='9' memoryStoreEvictionPolicy='LFU'/>");
    assertThat(inForce(manager, "a").getPolicy()).contains(EvictionPolicy.ADAPTIVE);
    assertThat(logs.warnings()).singleElement().asString().contains("caches.xml:2", "LFU");
  }

  @Test
  void overflowNeedsTheDiskJar() {
    String body =
        """
        <cache name='a' maxElementsInMemory='9' overflowToDisk='true'/>
        <cache name='b' maxElementsInMemory='9' overflowToDisk='true'/>
        <diskStore path='java.io.tmpdir/shop'/>""";
    assertThat(inForce(startOn(body), "a").getMaxEntries()).contains(9L);
    assertThat(logs.warnings())
        .singleElement()
        .asString()
        .contains("caches.xml:2 (and 1 more): overflowToDisk", "larder-disk");
    assertThat(
            loadWithDisk("a.xml", "<ehcache>" + body + "</ehcache>")
                .peerOf("a")
                .get(Setting.DISK_PATH))
        .isEqualTo(Path.of(System.getProperty("java.io.tmpdir"), "shop"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          <cacheManagerPeerProviderFactory class='x.RMIFactory'/> | replication
          <cache name='a'><cacheEventListenerFactory class='x.RMICacheReplicatorFactory'/></cache> | replication
          <defaultCache><cacheEventListenerFactory class='x.Logger'/></defaultCache> | own interface
          <cache name='a'><terracotta/></cache> | clustering
          <cache name='a'><persistence strategy='distributed'/></cache> | clustering
          <cache name='a'><cacheWriter><cacheWriterFactory class='x.Y'/></cacheWriter></cache> | <cacheWriter>
          <cache name='a' transactionalMode='xa'/> | transactions
          <cache name='a' timeToLive='5'/> | unknown attribute 'timeToLive'
          <cache name='a' maxElementInMemory='5'/> | did you mean 'maxElementsInMemory'
          <cache name='a' timeToLiveSeconds='-1'/> | '-1'
          <cache name='a' maxBytesLocalHeap='5%'/> | needs maxBytesLocalHeap
          """)
  void whatWouldChangeResultsIsRefusedWithItsLine(String body, String named) {
    assertThatThrownBy(() -> startOn(body))
        .isInstanceOf(CacheException.class)
        .hasMessageContainingAll("caches.xml:2: ", named);
  }
}
