package dev.larder.spring;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.Supplier;
import javax.cache.configuration.Configuration;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.expiry.Duration;
import javax.cache.expiry.ExpiryPolicy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.boot.logging.LogLevel;
import org.springframework.boot.logging.LoggingSystem;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.CachingConfigurer;
import org.springframework.cache.interceptor.CacheAspectSupport;
import org.springframework.cache.interceptor.CacheErrorHandler;
import org.springframework.cache.interceptor.CacheInterceptor;
import org.springframework.cache.interceptor.CacheResolver;
import org.springframework.cache.interceptor.KeyGenerator;
import org.springframework.cache.interceptor.SimpleCacheResolver;
import org.springframework.cache.interceptor.SimpleKeyGenerator;
import org.springframework.cache.jcache.JCacheCacheManager;
import org.springframework.cache.support.CompositeCacheManager;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationContextAware;

@ExtendWith(OutputCaptureExtension.class)
class ShortPathTest {
  private static final long SEED = 20261224;
  private static final int STEPS = 4000;

  enum Setup {
    DEFAULTS,
    OWN_ERROR_HANDLER,
    NO_NULLS,
    TRANSACTION_AWARE,
    OWN_KEY_GENERATOR,
    OWN_RESOLVER,
    OWN_MANAGER
  }

  @ParameterizedTest
  @EnumSource
  void meansTheSameAsSpringsOwnInterceptor(Setup setup) {
    List<String> expected = play(setup, true);
    List<String> actual = play(setup, false);

    int same = Arrays.mismatch(actual.toArray(), expected.toArray());
    if (same >= 0) {
      assertThat(actual.get(same))
          .as("after %s", String.join("\n", expected.subList(Math.max(0, same - 8), same)))
          .isEqualTo(expected.get(same));
    }
    assertThat(expected)
        .anyMatch(line -> line.startsWith("threw java.io.IOException"))
        .anyMatch(line -> line.contains("Null key"))
        .anyMatch(line -> line.matches(".*'cache.evictions'[^=]*=[^}]*}=[1-9].*"))
        .anyMatch(line -> setup == Setup.DEFAULTS || line.startsWith("handled put"));
  }

  @ParameterizedTest
  @EnumSource
  void isTakenByThePlainMethodsAlone(Setup setup) {
    assertTaken(
        app(setup, () -> null),
        plain ->
            switch (setup) {
              case OWN_RESOLVER, OWN_MANAGER -> false;
              case OWN_KEY_GENERATOR -> !plain.generated();
              default -> true;
            });
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "larder.short-path=false",
        "larder.shortPath=off",
        "larder.defaults.refresh-after=1h",
        "larder.defaults.stale-if-error=1h"
      })
  void isNotTakenUnder(String setting) {
    assertTaken(app(Setup.DEFAULTS, () -> null).withPropertyValues(setting), plain -> false);
  }

  @Test
  void aSystemPropertyTurnsItOffWithoutAWarning(CapturedOutput log) {
    assertTaken(
        app(Setup.DEFAULTS, () -> null).withSystemProperties("larder.short-path=false"),
        plain -> false);
    assertThat(log).doesNotContain("WARN");
  }

  @Test
  void aBadValueStopsTheStart() {
    Apps.caching()
        .withPropertyValues("larder.short-path=perhaps")
        .run(
            context ->
                assertThat(context).getFailure().hasStackTraceContaining("larder.short-path"));
  }

  @Test
  void leavesEveryCallToSpringWhileThatTracesThem(CapturedOutput log) {
    LoggingSystem logging = LoggingSystem.get(getClass().getClassLoader());
    logging.setLogLevel(LoadingCacheInterceptor.class.getName(), LogLevel.TRACE);
    try {
      assertTaken(app(Setup.DEFAULTS, () -> null), plain -> false);
    } finally {
      logging.setLogLevel(LoadingCacheInterceptor.class.getName(), null);
    }
    assertThat(log).contains("Computed cache key");
  }

  @Test
  void cachesNothingBeforeTheApplicationsBeansExist() {
    List<Object> results = new ArrayList<>();
    app(Setup.DEFAULTS, () -> null)
        .withBean(Annotated.Body.class, () -> (method, arguments) -> results.size())
        .withBean(
            ApplicationContextAware.class,
            () ->
                context -> {
                  Script.Entry repository =
                      Script.entriesOf(context).stream()
                          .filter(entry -> entry.bean().equals("repository"))
                          .findFirst()
                          .orElseThrow();
                  results.add(repository.call(1));
                  results.add(repository.call(1));
                })
        .run(context -> assertThat(results).containsExactly("0", "1"));
  }

  private static List<String> play(Setup setup, boolean springsOwn) {
    var script = new Script(SEED + setup.name().hashCode());
    var app =
        app(setup, script::errorHandler)
            .withPropertyValues("larder.defaults.max-entries=6")
            .withBean(Annotated.Body.class, () -> script);
    if (springsOwn) {
      app =
          app.withInitializer(
              context ->
                  context.addBeanFactoryPostProcessor(
                      beans ->
                          ((BeanDefinitionRegistry) beans)
                              .removeBeanDefinition("larderInterceptorInstaller")));
    }
    List<String> seen = new ArrayList<>();
    app.run(
        context -> {
          assertThat(context.getBean(CacheInterceptor.class))
              .isExactlyInstanceOf(
                  springsOwn ? CacheInterceptor.class : LoadingCacheInterceptor.class);
          seen.addAll(script.play(context, STEPS));
        });
    return seen;
  }

  /** Calls each method for a miss and a hit, and looks who it is that comes to the cache. */
  private static void assertTaken(ApplicationContextRunner app, Predicate<Annotated.Plain> taken) {
    var witness = new Witness();
    app.withBean(Annotated.Body.class, () -> (method, arguments) -> "value")
        .withBean(
            Configuration.class,
            () -> new MutableConfiguration<>().setExpiryPolicyFactory(() -> witness))
        .run(
            context -> {
              boolean allowsNulls = context.getBean(JCacheCacheManager.class).isAllowNullValues();
              for (Script.Entry entry : Script.entriesOf(context)) {
                Annotated.CACHES.forEach(name -> Apps.cache(context, name).clear());
                witness.withoutSpring.clear();
                entry.call(argumentsFor(entry));
                entry.call(argumentsFor(entry));

                boolean storesNull = entry.method().getReturnType() == void.class;
                if (storesNull && !allowsNulls) {
                  continue;
                }
                Annotated.Plain plain = entry.plain();
                assertThat(witness.withoutSpring)
                    .as("%s", entry)
                    .isEqualTo(
                        plain == null || !taken.test(plain)
                            ? Set.of()
                            : plain.hitsOnly() ? Set.of("hit") : Set.of("hit", "put"));
              }
            });
  }

  private static Object[] argumentsFor(Script.Entry entry) {
    List<Object> samples = List.of("key", new int[] {0}, new Object[] {0});
    return Arrays.stream(entry.method().getParameterTypes())
        .map(type -> samples.stream().filter(type::isInstance).findFirst().orElse(0))
        .toArray();
  }

  private static ApplicationContextRunner app(Setup setup, Supplier<CacheErrorHandler> handler) {
    var app = Apps.caching().withUserConfiguration(Annotated.class);
    if (setup == Setup.DEFAULTS) {
      return app;
    }
    return Apps.withCustomizer(
            app,
            BootCustomizers.bootType("CacheManagerCustomizer"),
            manager -> {
              ((JCacheCacheManager) manager).setAllowNullValues(setup != Setup.NO_NULLS);
              ((JCacheCacheManager) manager).setTransactionAware(setup == Setup.TRANSACTION_AWARE);
            })
        .withBean(CachingConfigurer.class, () -> new Configurer(setup, handler));
  }

  private static final class Configurer implements CachingConfigurer, ApplicationContextAware {
    private final Setup setup;
    private final Supplier<CacheErrorHandler> handler;
    private ApplicationContext context;

    Configurer(Setup setup, Supplier<CacheErrorHandler> handler) {
      this.setup = setup;
      this.handler = handler;
    }

    @Override
    public void setApplicationContext(ApplicationContext context) {
      this.context = context;
    }

    @Override
    public CacheErrorHandler errorHandler() {
      return handler.get();
    }

    @Override
    public KeyGenerator keyGenerator() {
      return setup == Setup.OWN_KEY_GENERATOR ? new SimpleKeyGenerator() {} : null;
    }

    @Override
    public CacheResolver cacheResolver() {
      return setup == Setup.OWN_RESOLVER ? new SimpleCacheResolver(starters()) {} : null;
    }

    @Override
    public CacheManager cacheManager() {
      return setup == Setup.OWN_MANAGER ? new CompositeCacheManager(starters()) : null;
    }

    private CacheManager starters() {
      return context.getBean(CacheManager.class);
    }
  }

  /** Notes the hits and puts that the short path makes with none of Spring's aspect around it. */
  private static final class Witness implements ExpiryPolicy {
    final Set<String> withoutSpring = new TreeSet<>();

    @Override
    public Duration getExpiryForCreation() {
      note("put");
      return Duration.ETERNAL;
    }

    @Override
    public Duration getExpiryForAccess() {
      note("hit");
      return null;
    }

    @Override
    public Duration getExpiryForUpdate() {
      return null;
    }

    private void note(String event) {
      List<String> callers =
          Arrays.stream(new Throwable().getStackTrace())
              .map(StackTraceElement::getClassName)
              .toList();
      if (callers.contains(ShortPath.class.getName())
          && !callers.contains(CacheAspectSupport.class.getName())) {
        withoutSpring.add(event);
      }
    }
  }
}
