package dev.larder.core.engine;

import dev.larder.core.expiry.Lifetimes;
import dev.larder.core.log.Faults;
import dev.larder.core.time.Background;
import dev.larder.core.value.Forms;

/** What a face has decided about a cache before it exists. */
public record Blueprint<K, V>(
    String name,
    Bounds<K, V> bounds,
    Lifetimes lifetimes,
    Forms<K, V> forms,
    Background background,
    Faults faults) {}
