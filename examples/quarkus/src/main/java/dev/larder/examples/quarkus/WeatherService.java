package dev.larder.examples.quarkus;

import io.quarkus.cache.CacheInvalidate;
import io.quarkus.cache.CacheInvalidateAll;
import io.quarkus.cache.CacheResult;
import io.smallrye.mutiny.Uni;
import jakarta.enterprise.context.ApplicationScoped;

/** Plain Quarkus caching. Nothing here names Larder. */
@ApplicationScoped
public class WeatherService {
  private final WeatherModel model;

  WeatherService(WeatherModel model) {
    this.model = model;
  }

  @CacheResult(cacheName = "forecasts")
  public Forecast forecast(String city, int daysAhead) {
    return model.forecast(city, daysAhead);
  }

  @CacheResult(cacheName = "warnings")
  public Uni<String> warning(String city) {
    return model.warning(city);
  }

  @CacheInvalidate(cacheName = "forecasts")
  public void forget(String city, int daysAhead) {}

  @CacheInvalidateAll(cacheName = "forecasts")
  @CacheInvalidateAll(cacheName = "warnings")
  public void forgetAll() {}
}
