package dev.larder.examples.shop;

import java.io.Serializable;

/** Is {@code Serializable} only because the shop also runs without the starter, and on Redis. */
public record Product(long id, String name, int cents) implements Serializable {}
