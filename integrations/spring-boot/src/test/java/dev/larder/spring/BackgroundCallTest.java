package dev.larder.spring;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.context.ContextRegistry;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.aspectj.lang.JoinPoint;
import org.aspectj.lang.annotation.Aspect;
import org.aspectj.lang.annotation.Before;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.cache.annotation.CacheConfig;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.jcache.JCacheCacheManager;
import org.springframework.core.task.TaskDecorator;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.reactive.TransactionContext;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;
import reactor.core.publisher.Mono;
import reactor.util.context.Context;

/** What a method has, and what it lacks, when the cache calls it on a thread of its own. */
@ExtendWith(OutputCaptureExtension.class)
class BackgroundCallTest extends LoadingApp {
  private static final ThreadLocal<String> TENANT = new ThreadLocal<>();
  private static final Duration DUE = Duration.ofMinutes(2);
  private static final Set<String> TRANSACTIONS =
      Set.of(
          "AopAutoConfiguration",
          "DataSourceAutoConfiguration",
          "DataSourceTransactionManagerAutoConfiguration",
          "TransactionAutoConfiguration");

  @CacheConfig(cacheNames = "prices")
  static class Witness {
    private final AtomicInteger calls = new AtomicInteger();

    @Cacheable(key = "'key'")
    @Transactional
    public String transactional(String argument) {
      return argument + " " + TransactionSynchronizationManager.isActualTransactionActive();
    }

    @Cacheable(key = "'key'", sync = true)
    @Transactional
    public String syncTransactional(String argument) {
      return argument + " " + TransactionSynchronizationManager.isActualTransactionActive();
    }

    @Cacheable(key = "#root.target.tenant()")
    public String ofTenant() {
      return TENANT.get() + calls.incrementAndGet();
    }

    @Cacheable(key = "#root.target.tenant()", sync = true)
    public String syncOfTenant() {
      return TENANT.get() + calls.incrementAndGet();
    }

    @Cacheable(key = "#id.get()")
    public String byId(AtomicLong id) {
      return "row " + id.get();
    }

    @Cacheable(key = "'key'")
    public Mono<String> reactive() {
      return Mono.deferContextual(
          context ->
              Mono.just(context.get("user") + " " + context.hasKey(TransactionContext.class)));
    }

    public String tenant() {
      return String.valueOf(TENANT.get());
    }
  }

  /** Has the lowest precedence, as the cache's advice has, and so lies inside it. */
  @Aspect
  static class Audit {
    final List<String> seen = new CopyOnWriteArrayList<>();

    @Before("execution(* *..Witness.*ransactional(..)) && args(argument)")
    public void note(JoinPoint point, String argument) {
      seen.add(argument + point.getArgs().length);
    }
  }

  @BeforeEach
  void addWitness() {
    with(app -> app.withBean(Witness.class));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void itHasTheArgumentsOfTheCallThatFoundItDueAndTheInnerAdvice(boolean sync) {
    with(app -> app.withConfiguration(Apps.autoConfigurations(TRANSACTIONS)).withBean(Audit.class));
    under(
        "refresh-after=1m",
        () -> {
          assertThat(transactional(sync, "a")).isEqualTo("a true");
          assertThat(transactional(sync, "b")).isEqualTo("a true");
          pass(DUE);
          assertThat(transactional(sync, "c")).isEqualTo("a true");

          awaitCached("key", "c true");
          assertThat(context.getBean(Audit.class).seen).containsExactly("a1", "c1");
        });
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void itHasWhatATaskDecoratorCarries(boolean sync) {
    with(app -> app.withBean(TaskDecorator.class, () -> BackgroundCallTest::withTenant));
    under("refresh-after=1m", () -> assertRefreshedForTenant(sync));
  }

  @Test
  void itHasWhatMicrometerPropagates() {
    ContextRegistry.getInstance().registerThreadLocalAccessor("tenant", TENANT);
    try {
      under("refresh-after=1m", () -> assertRefreshedForTenant(false));
    } finally {
      ContextRegistry.getInstance().removeThreadLocalAccessor("tenant");
    }
  }

  @Test
  void aTimedLoadHasItToo() {
    with(app -> app.withBean(TaskDecorator.class, () -> BackgroundCallTest::withTenant));
    under("load-timeout=1h", () -> assertThat(ofTenant(false)).isEqualTo("acme1"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aKeyWhoseContextIsNotCarriedIsNotRefreshed(boolean sync, CapturedOutput log) {
    under(
        "refresh-after=1m",
        () -> {
          ofTenant(sync);
          pass(DUE);
          ofTenant(sync);

          await(() -> log.getAll().contains("whose key comes out differently"));
          assertThat(ofTenant(sync)).isEqualTo("acme1");
        });
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void norIsItTimedButLoadedOnItsCallersThread(boolean sync) {
    under(
        "load-timeout=1h",
        () -> assertThat(ofTenant(sync)).isEqualTo(ofTenant(sync)).isEqualTo("acme1"));
  }

  @Test
  void anArgumentThatTheCallerReusesLoadsNoOtherRowUnderTheKey(CapturedOutput log) {
    var id = new AtomicLong(1);
    // Runs on the caller's thread, between the look-up and the refresh.
    TaskDecorator reuse =
        task -> {
          id.set(2);
          return task;
        };
    with(app -> app.withBean(TaskDecorator.class, () -> reuse));
    under(
        "refresh-after=1m",
        () -> {
          witness().byId(id);
          pass(DUE);
          witness().byId(id);

          await(() -> log.getAll().contains("whose key comes out differently"));
          assertThat(cache().get(1L, String.class)).isEqualTo("row 1");
        });
  }

  @Test
  void aMonoHasItsSubscribersContextButNotItsTransaction() {
    under(
        "refresh-after=1m",
        () -> {
          assertThat(reactiveAs("ann")).isEqualTo("ann true");
          pass(DUE);
          assertThat(reactiveAs("bob")).isEqualTo("ann true");

          awaitCached("key", "bob false");
        });
  }

  @Test
  void aTransactionAwareCacheStillWaitsForTheCommit() {
    with(
        app ->
            Apps.withCustomizer(
                app.withConfiguration(Apps.autoConfigurations(TRANSACTIONS)),
                BootCustomizers.bootType("CacheManagerCustomizer"),
                manager -> ((JCacheCacheManager) manager).setTransactionAware(true)));
    under(
        "expire-after-write=1m stale-if-error=1h",
        () -> {
          var transactions = context.getBean(TransactionTemplate.class);
          transactions.executeWithoutResult(
              transaction -> {
                witness().transactional("rolled back");
                transaction.setRollbackOnly();
              });
          assertThat(cache().get("key")).isNull();

          transactions.executeWithoutResult(transaction -> witness().transactional("committed"));
          assertThat(cache().get("key", String.class)).isEqualTo("committed true");
        });
  }

  @Test
  void theStartNamesMethodsThatCannotBeRefreshed(CapturedOutput log) {
    with(app -> app.withBean(StartTest.Standard.class));
    under("refresh-after=1m", () -> assertThat(log).containsOnlyOnce("of the caches [users]"));
  }

  private void assertRefreshedForTenant(boolean sync) {
    assertThat(ofTenant(sync)).isEqualTo("acme1");
    pass(DUE);
    assertThat(ofTenant(sync)).isEqualTo("acme1");
    awaitCached("acme", "acme2");
  }

  private void awaitCached(String key, String value) {
    await(() -> value.equals(cache().get(key, String.class)));
  }

  private String transactional(boolean sync, String argument) {
    return sync ? witness().syncTransactional(argument) : witness().transactional(argument);
  }

  private String ofTenant(boolean sync) {
    TENANT.set("acme");
    try {
      return sync ? witness().syncOfTenant() : witness().ofTenant();
    } finally {
      TENANT.remove();
    }
  }

  private String reactiveAs(String user) {
    return witness()
        .reactive()
        .contextWrite(Context.of("user", user, TransactionContext.class, "the caller's"))
        .block();
  }

  private Witness witness() {
    return context.getBean(Witness.class);
  }

  private static Runnable withTenant(Runnable task) {
    String tenant = TENANT.get();
    return () -> {
      TENANT.set(tenant);
      try {
        task.run();
      } finally {
        TENANT.remove();
      }
    };
  }
}
