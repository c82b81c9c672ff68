package dev.larder.examples.quarkus;

import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.QuarkusApplication;
import io.quarkus.runtime.annotations.QuarkusMain;
import java.util.function.Supplier;
import javax.cache.CacheManager;

/** Asks for the weather, and tells from the model's runs and the meters what the cache did. */
@QuarkusMain
public class Tour implements QuarkusApplication {
  private final WeatherService weather;
  private final WeatherModel model;
  private final MeterRegistry meters;
  private final CacheManager caches;

  Tour(WeatherService weather, WeatherModel model, MeterRegistry meters, CacheManager caches) {
    this.weather = weather;
    this.model = model;
    this.meters = meters;
    this.caches = caches;
  }

  @Override
  public int run(String... arguments) {
    System.out.println("Provider: " + caches.getCachingProvider().getClass().getName());
    for (String city : new String[] {"Oslo", "Oslo", "Lima", "Cairo", "Oslo"}) {
      forecast(city);
    }
    weather.forget("Oslo", 1);
    System.out.println("Invalidated the forecast for Oslo");
    forecast("Oslo");
    for (int i = 0; i < 2; i++) {
      show("warning Cairo", () -> weather.warning("Cairo").await().indefinitely());
    }
    System.out.printf(
        "Meters of forecasts: hits=%d misses=%d evictions=%d%n",
        gets("hit"), gets("miss"), evictions());
    return 0;
  }

  private void forecast(String city) {
    show("forecast " + city, () -> weather.forecast(city, 1).celsius() + " C");
  }

  private void show(String question, Supplier<String> call) {
    int runs = model.runs();
    long evictions = evictions();
    String answer = call.get();
    System.out.printf(
        "%-15s %-5s %s%s%n",
        question,
        answer,
        model.runs() > runs ? "miss" : "hit",
        evictions() > evictions ? ", eviction" : "");
  }

  private long gets(String result) {
    return (long)
        meters
            .get("cache.gets")
            .tags("cache", "forecasts", "result", result)
            .functionCounter()
            .count();
  }

  private long evictions() {
    return (long) meters.get("cache.evictions").tag("cache", "forecasts").functionCounter().count();
  }
}
