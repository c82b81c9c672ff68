package dev.larder.spring;

import dev.larder.spring.Prices.Form;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.Properties;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.function.Executable;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.cache.Cache;
import org.springframework.context.ApplicationContext;

/** An application with {@link Prices}, whose source and clock are in the test's hands. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
abstract class LoadingApp {
  final Backend backend = new Backend();
  private final AtomicLong nanos = new AtomicLong();

  ApplicationContextRunner app =
      Apps.withCustomizer(
          Apps.caching().withBean(Prices.class, () -> new Prices(backend)),
          BootCustomizers.bootType("JCachePropertiesCustomizer"),
          properties -> ((Properties) properties).put("larder.clock", (LongSupplier) nanos::get));
  ApplicationContext context;

  /** Runs the test under these settings, which are separated by spaces, for every cache. */
  final void under(String settings, Executable test) {
    for (String setting : settings.split(" ", -1)) {
      app = setting.isEmpty() ? app : app.withPropertyValues("larder.defaults." + setting);
    }
    app.run(
        started -> {
          context = started;
          test.execute();
        });
  }

  final void with(UnaryOperator<ApplicationContextRunner> change) {
    app = change.apply(app);
  }

  final void pass(Duration time) {
    nanos.addAndGet(time.toNanos());
  }

  final Cache cache() {
    return Apps.cache(context, "prices");
  }

  /** Returns once the call has ended or is waiting. */
  final CompletableFuture<String> call(Form form) {
    Prices prices = context.getBean(Prices.class);
    return switch (form) {
      case PLAIN -> inThread(() -> prices.plain("key"));
      case OPTIONAL -> inThread(() -> prices.optional("key").orElse(null));
      case FUTURE -> prices.future("key");
      case MONO -> prices.mono("key").toFuture();
      case FLUX -> prices.flux("key").singleOrEmpty().toFuture();
      case SYNC_PLAIN -> inThread(() -> prices.syncPlain("key"));
      case SYNC_FUTURE -> prices.syncFuture("key");
      case SYNC_MONO -> prices.syncMono("key").toFuture();
    };
  }

  /** Makes a call that must miss, and answers it. */
  final String load(Form form, String answer) throws Exception {
    CompletableFuture<String> call = call(form);
    backend.next().complete(answer);
    return call.get();
  }

  final long count(String meter, String... tags) {
    return (long)
        context
            .getBean(MeterRegistry.class)
            .get(meter)
            .tag("cache", "prices")
            .tags(tags)
            .functionCounter()
            .count();
  }

  /** Cancelling the future interrupts the thread. */
  static <T> CompletableFuture<T> inThread(Callable<T> task) {
    var result = new CompletableFuture<T>();
    Thread thread = start(task, result);
    var unused = result.whenComplete((value, failure) -> thread.interrupt());
    return result;
  }

  /** Returns once the task has ended or is waiting. */
  static <T> Thread start(Callable<T> task, CompletableFuture<T> result) {
    var thread =
        new Thread(
            () -> {
              try {
                result.complete(task.call());
              } catch (Throwable failure) {
                result.completeExceptionally(failure);
              }
            });
    thread.setDaemon(true);
    thread.start();
    await(() -> result.isDone() || thread.getState() == Thread.State.WAITING);
    return thread;
  }

  static void await(BooleanSupplier condition) {
    while (!condition.getAsBoolean()) {
      if (Thread.currentThread().isInterrupted()) {
        throw new AssertionError("The test timed out here");
      }
      LockSupport.parkNanos(1_000_000);
    }
  }
}
