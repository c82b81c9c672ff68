/** Mixed load for a given time, with checks that nothing leaks or drifts. */
@NullMarked
package dev.larder.stress.soak;

import org.jspecify.annotations.NullMarked;
