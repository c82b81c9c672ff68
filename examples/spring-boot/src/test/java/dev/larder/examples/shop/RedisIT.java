package dev.larder.examples.shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.SpringApplication;
import org.springframework.cache.Cache;
import org.springframework.cache.CacheManager;
import org.springframework.cache.interceptor.SimpleKey;
import org.springframework.context.ConfigurableApplicationContext;

/** Runs on a real redis-server, with the Lettuce that this module's Boot version dictates. */
@Tag("starter")
class RedisIT {
  @BeforeAll
  static void needsRedis() {
    if (!LocalRedis.isInstalled()) {
      assertThat(System.getenv("CI"))
          .withFailMessage("redis-server is not on the PATH; CI may not skip RedisIT")
          .isNullOrEmpty();
      System.err.println("!!!!!!!! SKIPPED RedisIT: redis-server is not on the PATH !!!!!!!!");
      abort("redis-server is not on the PATH");
    }
  }

  @Test
  void twoInstancesShareLoadsPutsAndEvictions(@TempDir Path folder) throws Exception {
    var run = PackagedJar.run(folder, "redis");

    assertThat(run.output().lines().filter(line -> line.startsWith("  ")).map(String::strip))
        .as(run.output())
        .containsExactly(
            "A miss find 1 = Product[id=1, name=Oat flakes, cents=349]",
            "B hit  find 1 = Product[id=1, name=Oat flakes, cents=349]",
            "A miss band 0 500 = PriceBand[products=2, totalCents=608]",
            "B hit  band 0 500 = PriceBand[products=2, totalCents=608]",
            "A      reprice 1 399 = Product[id=1, name=Oat flakes, cents=399]",
            "B hit  find 1 = Product[id=1, name=Oat flakes, cents=399]",
            "A hit  find 1 = Product[id=1, name=Oat flakes, cents=399]",
            "B      discontinue 1 = done",
            "A miss find 1 = null",
            "B hit  find 1 = null");
    assertThat(run.output()).doesNotContain(" logs: ");
    assertThat(run.exitCode()).isZero();
  }

  @Test
  void anAsynchronousLoadLeavesTheCallersThreadAndIsSharedUnderACompoundKey() throws Exception {
    try (var redis = new LocalRedis();
        var a = start(redis);
        var b = start(redis)) {
      String loadedOn = threadOfLoad(a);

      assertThat(loadedOn).startsWith("larder-");
      assertThat(products(b).get(new SimpleKey("oats", 1), String.class)).isEqualTo(loadedOn);
    }
  }

  private static String threadOfLoad(ConfigurableApplicationContext shop) throws Exception {
    return products(shop)
        .retrieve(
            new SimpleKey("oats", 1),
            () -> CompletableFuture.completedFuture(Thread.currentThread().getName()))
        .get(1, TimeUnit.MINUTES);
  }

  private static Cache products(ConfigurableApplicationContext shop) {
    return shop.getBean(CacheManager.class).getCache("products");
  }

  private static ConfigurableApplicationContext start(LocalRedis redis) {
    return SpringApplication.run(
        ShopApplication.class, "--spring.profiles.active=redis", "--shop.redis=" + redis.uri());
  }
}
