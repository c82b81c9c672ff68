package dev.larder.jcache.management;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.larder.jcache.LarderCachingProvider;
import dev.larder.jcache.LarderConfiguration;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.rmi.server.RMIClientSocketFactory;
import java.rmi.server.RMIServerSocketFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Random;
import java.util.Set;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.configuration.FactoryBuilder;
import javax.cache.integration.CacheLoader;
import javax.cache.integration.CacheLoaderException;
import javax.management.Attribute;
import javax.management.AttributeNotFoundException;
import javax.management.InvalidAttributeValueException;
import javax.management.MBeanFeatureInfo;
import javax.management.MBeanServerConnection;
import javax.management.ObjectName;
import javax.management.ReflectionException;
import javax.management.openmbean.CompositeData;
import javax.management.openmbean.OpenMBeanAttributeInfo;
import javax.management.openmbean.TabularData;
import javax.management.remote.JMXConnector;
import javax.management.remote.JMXConnectorFactory;
import javax.management.remote.JMXConnectorServer;
import javax.management.remote.JMXConnectorServerFactory;
import javax.management.remote.JMXServiceURL;
import javax.management.remote.rmi.RMIConnectorServer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Does what an operator would, through a real connector on loopback. */
@Timeout(60)
class ConsoleTest {
  private static final URI MANAGER_URI = URI.create("larder:console");
  private static final String MANAGER = "dev.larder:type=CacheManager,CacheManager=larder.console";
  private static final String CACHES = "dev.larder:type=Cache,CacheManager=larder.console,";
  private static final String USERS = CACHES + "Cache=users";

  private static JMXConnectorServer server;
  private static JMXConnector connector;
  private static MBeanServerConnection console;

  private final LarderCachingProvider provider = new LarderCachingProvider();

  /** Ignores the host name that RMI advertises, which may be another interface's. */
  private enum Loopback implements RMIClientSocketFactory, RMIServerSocketFactory {
    SOCKETS;

    @Override
    public Socket createSocket(String host, int port) throws IOException {
      return new Socket(InetAddress.getLoopbackAddress(), port);
    }

    @Override
    public ServerSocket createServerSocket(int port) throws IOException {
      return new ServerSocket(port, 0, InetAddress.getLoopbackAddress());
    }
  }

  @BeforeAll
  @SuppressWarnings("BanJNDI") // The address is the stub of the server that this method starts.
  static void connect() throws IOException {
    server =
        JMXConnectorServerFactory.newJMXConnectorServer(
            new JMXServiceURL("service:jmx:rmi://127.0.0.1"),
            Map.of(
                RMIConnectorServer.RMI_CLIENT_SOCKET_FACTORY_ATTRIBUTE, Loopback.SOCKETS,
                RMIConnectorServer.RMI_SERVER_SOCKET_FACTORY_ATTRIBUTE, Loopback.SOCKETS),
            ManagementFactory.getPlatformMBeanServer());
    server.start();
    connector = JMXConnectorFactory.connect(server.getAddress());
    console = connector.getMBeanServerConnection();
  }

  @AfterAll
  static void disconnect() throws IOException {
    connector.close();
    server.stop();
  }

  @AfterEach
  void closingLeavesNoBean() throws Exception {
    provider.close();
    assertThat(names("dev.larder:CacheManager=larder.console,*")).isEmpty();
  }

  @Test
  void everythingIsOfAnOpenTypeAndDescribed() throws Exception {
    Cache<Integer, String> users = filled(weighed().setHitRatioCurve(true), 10);
    users.get(1);
    for (String bean : List.of(MANAGER, USERS)) {
      var info = console.getMBeanInfo(new ObjectName(bean));
      List<MBeanFeatureInfo> features = new ArrayList<>(List.of(info.getAttributes()));
      for (var attribute : info.getAttributes()) {
        var type = ((OpenMBeanAttributeInfo) attribute).getOpenType();
        assertThat(type.isValue(get(bean, attribute.getName()))).as(attribute.getName()).isTrue();
      }
      for (var operation : info.getOperations()) {
        features.add(operation);
        features.addAll(List.of(operation.getSignature()));
      }
      assertThat(features)
          .isNotEmpty()
          .allSatisfy(
              feature -> {
                assertThat(feature.getName()).matches("[A-Za-z]{4,}");
                assertThat(feature.getDescription()).contains(" ");
              });
    }
  }

  @Test
  void aLiveCacheIsResizedAndGoesBackToTheBudget() throws Exception {
    Cache<Integer, String> users = filled(weighed(), 100);
    assertThat(get(USERS, "Bytes", "SharesBudget")).containsExactly(1000L, true);

    set(USERS, "MaxBytes", 500L);
    assertThat(get(USERS, "Entries", "SharesBudget", "EvictionsByBound"))
        .containsExactly(50L, false, 50L);
    assertThat(get(MANAGER, "BudgetUsed")).isEqualTo(0L);

    set(USERS, "MaxEntries", 20);
    set(USERS, "MaxBytes", 0L);
    assertThat(get(USERS, "Entries", "Bytes", "MaxEntries", "MaxBytes"))
        .containsExactly(20L, -1L, 20L, 0L);
    assertThat(users.containsKey(79)).isFalse();
    assertThat(users.containsKey(80)).isTrue();
    var settings = (CompositeData) get(USERS, "Settings");
    assertThat(settings.getAll(new String[] {"max-entries", "max-bytes", "policy"}))
        .containsExactly("20", "none", "lru");

    set(USERS, "MaxEntries", 0L);
    assertThat(get(MANAGER, "BudgetUsed")).isEqualTo(200L);
  }

  @Test
  void theBudgetAndItsMultiplierEvictAtOnce() throws Exception {
    Cache<Integer, String> users = filled(weighed(), 100);
    set(MANAGER, "Budget", 800L);
    set(MANAGER, "Multiplier", 0.5f);
    assertThat(get(MANAGER, "Budget", "BudgetInForce", "BudgetUsed"))
        .containsExactly(800L, 400L, 400L);
    var row = ((TabularData) get(MANAGER, "Caches")).get(new Object[] {"users"});
    assertThat(row.getAll(new String[] {"entries", "bytes"})).containsExactly(40L, 400L);

    set(MANAGER, "Multiplier", 0f);
    users.put(1, "too large");
    assertThat(get(USERS, "Entries", "EvictionsByBudget", "EvictionsOversized", "Evictions"))
        .containsExactly(0L, 100L, 1L, 101L);
    set(MANAGER, "Multiplier", 1.0);
    assertThat(get(MANAGER, "BudgetInForce")).isEqualTo(800L);
  }

  @Test
  void theManagerShowsEachShareAndWhatMoreRoomWouldGain() throws Exception {
    Cache<Integer, String> users = filled(weighed(), 0);
    manager().createCache("bounded", weighed().setMaxEntries(10));
    set(MANAGER, "Budget", 1000L);
    for (int request = 0; request < 20_000; request++) {
      if (users.get(request % 104) == null) {
        users.put(request % 104, "x".repeat(10));
      }
    }
    var shares = (TabularData) get(MANAGER, "BudgetShares");
    var row = shares.get(new Object[] {"users"});
    assertThat(shares.size()).isEqualTo(1);
    assertThat(row.getAll(new String[] {"bytes", "share", "hitRatio"}))
        .containsExactly(1000L, 1.0, 0.0);
    assertThat((Double) row.get("gain")).isGreaterThan(0.9);
    assertThat(((TabularData) row.get("curve")).size()).isEqualTo(10);

    set(MANAGER, "Multiplier", 0f);
    row = ((TabularData) get(MANAGER, "BudgetShares")).get(new Object[] {"users"});
    assertThat(row.getAll(new String[] {"bytes", "share"})).containsExactly(0L, 0.0);
  }

  @Test
  void trimKeepsTheWarmestAndClearKeepsNothing() throws Exception {
    Cache<Integer, String> users = filled(weighed().setMaxEntries(100), 100);
    users.get(0);
    invoke(USERS, "trim", 2L);
    assertThat(users).extracting(Cache.Entry::getKey).containsExactlyInAnyOrder(0, 99);
    invoke(USERS, "clear");
    assertThat(get(USERS, "Entries", "EvictionsByTrim", "MaxEntries"))
        .containsExactly(0L, 98L, 100L);
  }

  @Test
  void mistakesAreRefusedByNameAndChangeNothing() throws Exception {
    filled(weighed(), 10);
    for (Object bad : new Object[] {-1L, "ten", null}) {
      assertThatThrownBy(() -> set(USERS, "MaxEntries", bad))
          .isInstanceOf(InvalidAttributeValueException.class)
          .hasMessageContaining(String.valueOf(bad));
    }
    assertThatThrownBy(() -> set(MANAGER, "Budget", 0L))
        .isInstanceOf(InvalidAttributeValueException.class);
    assertThatThrownBy(() -> set(MANAGER, "Multiplier", -1f))
        .isInstanceOf(InvalidAttributeValueException.class);
    assertThatThrownBy(() -> set(USERS, "Entries", 1L))
        .isInstanceOf(AttributeNotFoundException.class);
    assertThatThrownBy(() -> invoke(USERS, "trim")).isInstanceOf(ReflectionException.class);
    assertThatThrownBy(() -> invoke(USERS, "trim", -1L)).hasMessageContaining("negative");
    assertThatThrownBy(() -> invoke(MANAGER, "enableManagement", "user", true))
        .hasMessageContaining("no cache 'user', only [users]");
    assertThat(get(USERS, "Entries", "SharesBudget")).containsExactly(10L, true);
  }

  @Test
  void aFailureInUserCodeReachesTheConsoleAsAJdkException() throws Exception {
    var failing =
        weighed()
            .setMaxEntries(10)
            .setWeigherFactory(
                () ->
                    (key, value) -> {
                      throw new CacheLoaderException("not on the console's class path");
                    });
    filled(failing, 1);
    assertThatThrownBy(() -> set(USERS, "MaxBytes", 100L))
        .cause()
        .isExactlyInstanceOf(IllegalStateException.class)
        .hasMessageContaining("weigher")
        .hasNoCause();
  }

  @Test
  void loadsAndExpirationsAreCounted() throws Exception {
    var loading = weighed().setReadThrough(true);
    loading.setCacheLoaderFactory(FactoryBuilder.factoryOf(SlowLoader.class));
    Cache<Integer, String> users = filled(loading, 0);
    users.get(1);
    assertThatThrownBy(() -> users.get(-1)).isInstanceOf(CacheLoaderException.class);
    assertThat(get(USERS, "Loads", "LoadFailures")).containsExactly(2L, 1L);
    assertThat((Long) get(USERS, "LoadTimeMillis")).isGreaterThanOrEqualTo(4);

    users.close();
    Cache<Integer, String> brief = filled(weighed().setExpireAfterWrite(Duration.ofMillis(1)), 1);
    while (get(USERS, "Expirations").equals(0L)) {
      brief.get(0);
    }
    assertThat(get(USERS, "Expirations", "Evictions", "Entries")).containsExactly(1L, 0L, 0L);
  }

  @Test
  void theCurveTellsWhatOtherSizesWouldGive() throws Exception {
    Cache<Integer, String> users = filled(weighed().setMaxBytes(1000), 0);
    assertThat(((TabularData) get(USERS, "HitRatioCurve")).size()).isZero();
    set(USERS, "HitRatioCurveEnabled", true);
    var random = new Random(1);
    for (int i = 0; i < 50_000; i++) {
      int key = random.nextInt(400);
      if (users.get(key) == null) {
        users.put(key, "");
      }
    }
    var curve = (TabularData) get(USERS, "HitRatioCurve");
    assertThat(curve.size()).isEqualTo(7);
    for (double factor : new double[] {0.25, 1, 2, 8}) {
      CompositeData row = curve.get(new Object[] {factor});
      assertThat(row.getAll(new String[] {"entries", "bytes"}))
          .containsExactly((long) (100 * factor), (long) (1000 * factor));
      // Uniform reads of 400 keys hit in proportion to the keys held.
      assertThat((Double) row.get("hitRatio")).isCloseTo(Math.min(1, factor / 4), within(0.1));
    }
    assertThat((Double) invoke(USERS, "hitRatioAt", 300L)).isCloseTo(0.75, within(0.1));
    set(USERS, "HitRatioCurveEnabled", false);
    assertThat((Double) invoke(USERS, "hitRatioAt", 300L)).isNaN();
  }

  @Test
  void theOperatorCanSwitchOnACacheThatTheApplicationDidNot() throws Exception {
    Cache<Integer, String> users = filled(weighed().setManagementEnabled(false), 1);
    assertThat(names(USERS)).isEmpty();
    invoke(MANAGER, "enableManagement", "users", true);
    invoke(MANAGER, "enableStatistics", "users", true);
    users.get(0);
    assertThat(get(USERS, "Entries", "HeapHits", "SecondLevelHits")).containsExactly(1L, 1L, 0L);
    assertThat(
            get(
                "javax.cache:type=CacheStatistics,CacheManager=larder.console,Cache=users",
                "CacheHits"))
        .isEqualTo(1L);
    manager().enableManagement("users", false);
    assertThat(names(USERS)).isEmpty();
  }

  @Test
  void everyCacheNameGetsABeanOfItsOwn() throws Exception {
    var hostile = List.of("a:b", "a,b", "a=b", "a*", "a?", "\"a\"", "a\nb", "a.b", "a", "", " ");
    for (String name : hostile) {
      manager().createCache(name, weighed());
    }
    assertThat(names(CACHES + "*"))
        .map(name -> name.getKeyProperty("Cache"))
        .map(key -> key.startsWith("\"") ? ObjectName.unquote(key) : key)
        .containsExactlyInAnyOrderElementsOf(hostile);
    assertThat(((TabularData) get(MANAGER, "Caches")).size()).isEqualTo(hostile.size());
  }

  @Test
  void twoManagersWithOneUriKeepTheirBeansApart() throws Exception {
    filled(weighed(), 1);
    CacheManager second = provider.getCacheManager(MANAGER_URI, new ClassLoader() {});
    second.createCache("users", weighed()).putAll(Map.of(1, "", 2, ""));
    assertThat(get(MANAGER, "BudgetUsed")).isEqualTo(10L);
    manager().close();
    assertThat(get(MANAGER + ",Instance=2", "BudgetUsed")).isEqualTo(20L);
    assertThat(get(USERS + ",Instance=2", "Entries")).isEqualTo(2L);
  }

  @Test
  void theManagersBeanAndTheGuardCanBeOff() throws Exception {
    var properties = new Properties();
    properties.put("larder.shrink-under-pressure", "off");
    try (var unguarded = provider.getCacheManager(MANAGER_URI, null, properties)) {
      assertThat(get(MANAGER, "ShrinkUnderPressure")).as("%s", unguarded).isEqualTo(false);
    }
    properties.put("larder.manager-mbean", "off");
    provider.getCacheManager(MANAGER_URI, null, properties);
    assertThat(names(MANAGER)).isEmpty();
  }

  /** Takes two milliseconds, and fails for negative keys. */
  public static final class SlowLoader implements CacheLoader<Integer, String> {
    @Override
    public String load(Integer key) {
      for (long started = System.nanoTime(); System.nanoTime() - started < 2_000_000; ) {
        Thread.onSpinWait();
      }
      return "x".repeat(key);
    }

    @Override
    public Map<Integer, String> loadAll(Iterable<? extends Integer> keys) {
      throw new UnsupportedOperationException();
    }
  }

  private CacheManager manager() {
    return provider.getCacheManager(MANAGER_URI, null);
  }

  private static LarderConfiguration<Integer, String> weighed() {
    return new LarderConfiguration<Integer, String>()
        .setManagementEnabled(true)
        .setWeigherFactory(() -> (key, value) -> 10);
  }

  private Cache<Integer, String> filled(LarderConfiguration<Integer, String> given, int entries) {
    Cache<Integer, String> users = manager().createCache("users", given);
    for (int key = 0; key < entries; key++) {
      users.put(key, "user " + key);
    }
    return users;
  }

  private static Set<ObjectName> names(String pattern) throws Exception {
    return console.queryNames(new ObjectName(pattern), null);
  }

  private static Object get(String bean, String attribute) throws Exception {
    return console.getAttribute(new ObjectName(bean), attribute);
  }

  private static List<Object> get(String bean, String... attributes) throws Exception {
    return console.getAttributes(new ObjectName(bean), attributes).asList().stream()
        .map(Attribute::getValue)
        .toList();
  }

  private static void set(String bean, String attribute, Object value) throws Exception {
    console.setAttribute(new ObjectName(bean), new Attribute(attribute, value));
  }

  private static Object invoke(String bean, String operation, Object... arguments)
      throws Exception {
    String[] signature =
        List.of(arguments).stream().map(each -> each.getClass().getName()).toArray(String[]::new);
    return console.invoke(new ObjectName(bean), operation, arguments, signature);
  }
}
