package dev.larder.examples.quarkus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.cache.Cache;
import io.quarkus.cache.CacheName;
import io.quarkus.cache.CaffeineCache;
import io.quarkus.cache.CompositeCacheKey;
import io.quarkus.test.junit.QuarkusTest;
import io.smallrye.common.vertx.VertxContext;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import jakarta.inject.Inject;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

@QuarkusTest
class WeatherServiceTest {
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  @Inject WeatherService weather;
  @Inject WeatherModel model;
  @Inject MeterRegistry meters;
  @Inject Vertx vertx;
  @Inject CacheManager manager;

  @CacheName("forecasts")
  Cache forecasts;

  private int earlierRuns;

  @BeforeEach
  void startEmpty() {
    weather.forgetAll();
    earlierRuns = model.runs();
  }

  @Test
  void equalArgumentsRunTheMethodOnce() {
    assertThat(weather.forecast("Oslo", 1)).isSameAs(weather.forecast("Oslo", 1));
    assertThat(runs()).isEqualTo(1);

    weather.forecast("Oslo", 2);
    assertThat(runs()).isEqualTo(2);
  }

  @Test
  void theBoundEvictsTheLeastRecentlyUsed() {
    for (String city : new String[] {"Oslo", "Lima", "Oslo", "Cairo", "Oslo"}) {
      weather.forecast(city, 1);
    }
    assertThat(runs()).isEqualTo(3);

    weather.forecast("Lima", 1);
    assertThat(runs()).isEqualTo(4);
  }

  @Test
  void invalidateDropsOneEntry() {
    weather.forecast("Oslo", 1);
    weather.forecast("Lima", 1);

    weather.forget("Oslo", 1);

    weather.forecast("Lima", 1);
    assertThat(runs()).isEqualTo(2);
    weather.forecast("Oslo", 1);
    assertThat(runs()).isEqualTo(3);
  }

  @Test
  void invalidateAllEmptiesBothCaches() {
    for (int i = 0; i < 2; i++) {
      weather.forecast("Oslo", 1);
      await(weather.warning("Cairo"));
      weather.forgetAll();
    }
    assertThat(runs()).isEqualTo(4);
  }

  @Test
  void aFailureIsThrownAsItWasAndNotCached() {
    for (int i = 0; i < 2; i++) {
      assertThatIllegalArgumentException().isThrownBy(() -> weather.forecast("Atlantis", 1));
    }
    assertThat(runs()).isEqualTo(2);
  }

  @Test
  void aNullItemIsCached() {
    assertThat(await(weather.warning("Oslo"))).isNull();
    assertThat(await(weather.warning("Oslo"))).isNull();
    assertThat(runs()).isEqualTo(1);
  }

  @Test
  void requestsOnEventLoopsShareOneRunAndKeepTheirContexts() {
    var answers = IntStream.range(0, 20).mapToObj(i -> warningOnEventLoop("Cairo")).toList();

    assertThat(answers)
        .allSatisfy(answer -> assertThat(answer).succeedsWithin(PATIENCE).isEqualTo("heat"));
    assertThat(runs()).isEqualTo(1);
  }

  @Test
  void theProgrammaticApiSharesTheAnnotationsEntries() {
    var measured = new Forecast("Oslo", 0, -3);
    await(forecasts.get(new CompositeCacheKey("Oslo", 0), key -> measured));
    assertThat(weather.forecast("Oslo", 0)).isSameAs(measured);

    await(
        forecasts.invalidateIf(
            key -> ((CompositeCacheKey) key).getKeyElements()[0].equals("Oslo")));
    assertThat(weather.forecast("Oslo", 0)).isNotEqualTo(measured);
    assertThat(runs()).isEqualTo(1);
  }

  @Test
  void caffeinesInterfacePutsAndListsEntries() {
    var measured = new Forecast("Oslo", 0, -3);
    CaffeineCache cache = forecasts.as(CaffeineCache.class);

    cache.put(new CompositeCacheKey("Oslo", 0), CompletableFuture.completedFuture(measured));

    assertThat(weather.forecast("Oslo", 0)).isSameAs(measured);
    assertThat(cache.keySet()).containsOnly(new CompositeCacheKey("Oslo", 0));
  }

  @Test
  void theJCacheManagerHoldsTheSameCachesAndMakesOthers() {
    manager.getCache("warnings").put("Lima", "fog");
    assertThat(await(weather.warning("Lima"))).isEqualTo("fog");
    assertThat(runs()).isZero();

    try (var stations =
        manager.createCache("stations", new MutableConfiguration<String, Integer>())) {
      stations.put("Oslo", 3);
      assertThat(stations.get("Oslo")).isEqualTo(3);
    }
  }

  @Test
  void metersFollowTheTraffic() {
    double hits = gets("hit");
    double misses = gets("miss");

    for (int i = 0; i < 3; i++) {
      await(weather.warning("Cairo"));
    }

    assertThat(gets("hit") - hits).isEqualTo(2);
    assertThat(gets("miss") - misses).isEqualTo(1);
    assertThat(meters.get("cache.size").tag("cache", "warnings").gauge().value()).isEqualTo(1);
    assertThat(meters.get("cache.bytes").tag("cache", "warnings").gauge().value()).isPositive();
  }

  private CompletableFuture<String> warningOnEventLoop(String city) {
    var answer = new CompletableFuture<String>();
    Context request = VertxContext.createNewDuplicatedContext(vertx.getOrCreateContext());
    request.runOnContext(
        ignored ->
            weather
                .warning(city)
                .invoke(() -> assertThat(Vertx.currentContext()).isSameAs(request))
                .invoke(() -> assertThat(Context.isOnEventLoopThread()).isTrue())
                .subscribe()
                .with(answer::complete, answer::completeExceptionally));
    return answer;
  }

  private double gets(String result) {
    return meters
        .get("cache.gets")
        .tags("cache", "warnings", "result", result)
        .functionCounter()
        .count();
  }

  private int runs() {
    return model.runs() - earlierRuns;
  }

  private static <T> T await(Uni<T> uni) {
    return uni.await().atMost(PATIENCE);
  }
}
