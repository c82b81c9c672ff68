package dev.larder.examples.quarkus;

/** A day's weather. Not serializable, which a cache that stays on the heap does not ask for. */
public record Forecast(String city, int daysAhead, int celsius) {}
