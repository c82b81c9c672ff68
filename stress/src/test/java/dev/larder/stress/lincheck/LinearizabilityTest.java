package dev.larder.stress.lincheck;

import static dev.larder.stress.Effort.quickOrLong;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.jetbrains.lincheck.datastructures.ManagedStrategyGuaranteeKt.forClasses;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.larder.core.store.Counter;
import java.util.List;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Options;
import org.jetbrains.lincheck.datastructures.StressOptions;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Whatever threads get from single-key operations, some order of them gives from a plain map. */
class LinearizabilityTest {
  static List<Arguments> caches() {
    return List.of(
        arguments(LruCacheOperations.class, Model.class),
        arguments(LruCacheOperations.SizedAndCreating.class, Model.Loading.class),
        arguments(PlainJCache.class, Model.class),
        arguments(IntegratedJCache.class, Model.class),
        arguments(LoadingJCache.class, LoadingJCache.Source.class));
  }

  /** Lincheck chooses each thread switch, so the machine's load has no bearing on the result. */
  @ParameterizedTest
  @MethodSource("caches")
  void underChosenInterleavings(Class<?> cache, Class<?> model) {
    check(
        new ModelCheckingOptions()
            .threads(quickOrLong(2, 3))
            .iterations(quickOrLong(3, 10))
            .invocationsPerIteration(quickOrLong(40, 200))
            .addGuarantee(forClasses(Counter.class.getName()).allMethods().ignore())
            // A long loop that reads nothing would be taken for a hang.
            .addGuarantee(forClasses("dev.larder.core.store.StoreLock").methods("pause").ignore()),
        cache,
        model);
  }

  @ParameterizedTest
  @MethodSource("caches")
  void onRealThreads(Class<?> cache, Class<?> model) {
    check(
        new StressOptions()
            .threads(2)
            .iterations(quickOrLong(8, 40))
            .invocationsPerIteration(quickOrLong(150, 1000)),
        cache,
        model);
  }

  private static void check(Options<?, ?> options, Class<?> cache, Class<?> model) {
    // By default a run that is starved of CPU for some seconds counts as hanging.
    options.invocationTimeout$lincheck(MINUTES.toMillis(3));
    options.actorsBefore(2).actorsPerThread(3).actorsAfter(2);
    options.sequentialSpecification(model).check(cache);
  }
}
