package dev.larder.examples.dropin;

/** The price of a trip. It is not {@code Serializable}, so it can only be held by reference. */
public record Quote(String country, int nights, String price) {}
