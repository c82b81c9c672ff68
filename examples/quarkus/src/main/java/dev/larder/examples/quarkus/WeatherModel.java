package dev.larder.examples.quarkus;

import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

/** The costly source behind the caches. Its weather is made up, and it counts its runs. */
@Singleton
public class WeatherModel {
  private static final Map<String, Integer> CELSIUS = Map.of("Oslo", 4, "Lima", 22, "Cairo", 31);

  private final AtomicInteger runs = new AtomicInteger();

  Forecast forecast(String city, int daysAhead) {
    runs.incrementAndGet();
    Integer today = CELSIUS.get(city);
    if (today == null) {
      throw new IllegalArgumentException("No weather station in " + city);
    }
    return new Forecast(city, daysAhead, today + daysAhead % 3);
  }

  /** Emits the city's warning, or null if it has none, later and on another thread. */
  Uni<String> warning(String city) {
    runs.incrementAndGet();
    return Uni.createFrom()
        .item(() -> CELSIUS.getOrDefault(city, 0) > 30 ? "heat" : null)
        .onItem()
        .delayIt()
        .by(Duration.ofMillis(10));
  }

  int runs() {
    return runs.get();
  }
}
