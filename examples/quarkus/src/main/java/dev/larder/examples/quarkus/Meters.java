package dev.larder.examples.quarkus;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;

/** Keeps the meters in memory. A service would add a registry extension such as Prometheus's. */
@Singleton
class Meters {
  @Produces
  @Singleton
  SimpleMeterRegistry registry() {
    return new SimpleMeterRegistry();
  }
}
