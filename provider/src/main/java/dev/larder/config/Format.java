package dev.larder.config;

import java.util.function.Function;

/** How one kind of value is read and shown. The parser throws IllegalArgumentException. */
record Format<T>(Function<String, T> parser, Function<T, String> printer) {}
