package dev.larder.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larder.spring.Prices.Form;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import javax.cache.configuration.Configuration;
import javax.cache.configuration.MutableConfiguration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class StaleIfErrorTest extends LoadingApp {
  private static final String SETTINGS = "expire-after-write=1m stale-if-error=1h";
  private static final Duration EXPIRED = Duration.ofMinutes(2);

  private final IOException down = new IOException("down");

  @ParameterizedTest
  @EnumSource
  void aFailingMethodIsAnsweredWithTheLastValueAndNotAskedByEveryCaller(Form form) {
    under(
        SETTINGS,
        () -> {
          load(form, "good");
          pass(EXPIRED);
          assertThat(failing(form).get()).isEqualTo("good");
          for (int caller = 0; caller < 4; caller++) {
            assertThat(call(form).get()).isEqualTo("good");
          }

          assertThat(backend.requests()).isEqualTo(2);
          assertThat(count("cache.stale.answers")).isEqualTo(5);
          assertThat(cache().get("key")).as("a look-up without a method").isNull();

          pass(EXPIRED);
          assertThat(load(form, "recovered")).isEqualTo("recovered");
        });
  }

  @ParameterizedTest
  @EnumSource
  void aStaleAnswerDoesNotProlongTheGrace(Form form) {
    under(
        SETTINGS,
        () -> {
          load(form, "good");
          pass(Duration.ofMinutes(60));
          assertThat(failing(form).get()).isEqualTo("good");
          pass(EXPIRED);

          assertThatThrownBy(failing(form)::get).cause().isSameAs(down);
        });
  }

  @ParameterizedTest
  @EnumSource
  void anExpiredValueThatWasRemovedNeverComesBack(Form form) {
    under(
        SETTINGS,
        () -> {
          for (Runnable removal :
              List.<Runnable>of(() -> cache().evict("key"), cache()::clear, cache()::invalidate)) {
            load(form, "good");
            pass(EXPIRED);
            removal.run();

            assertThatThrownBy(failing(form)::get).cause().isSameAs(down);
          }
        });
  }

  @ParameterizedTest
  @EnumSource
  void aMethodPastItsTimeOutIsAnsweredWithTheLastValue(Form form) {
    under(
        SETTINGS + " load-timeout=10m",
        () -> {
          load(form, "good");
          pass(EXPIRED);
          var slow = call(form);
          var unused = backend.next();
          pass(Duration.ofMinutes(11));

          // No alarm goes by the test's clock, so it takes another caller to notice.
          var unusedCall = call(form);
          assertThat(slow.get()).isEqualTo("good");
        });
  }

  @Test
  void anAbsenceIsALastValueToo() {
    under(
        SETTINGS,
        () -> {
          load(Form.OPTIONAL, null);
          pass(EXPIRED);

          assertThat(failing(Form.OPTIONAL).get()).isNull();
        });
  }

  @Test
  void aStaleValueIsNotCopiedIntoAMethodsOtherCaches() {
    with(app -> app.withBean(RefreshTest.Combined.class, backend));
    with(app -> app.withPropertyValues("larder.caches.first.stale-if-error=off"));
    under(
        SETTINGS,
        () -> {
          var combined = context.getBean(RefreshTest.Combined.class);
          var first = inThread(() -> combined.inTwoCaches("key"));
          backend.next().complete("good");
          first.get();
          assertThat(Apps.cache(context, "first").get("key", String.class)).isEqualTo("good");
          pass(EXPIRED);

          var second = inThread(() -> combined.inTwoCaches("key"));
          backend.next().completeExceptionally(down);
          assertThat(second.get()).isEqualTo("good");
          assertThat(Apps.cache(context, "first").get("key")).isNull();
          assertThat(count("cache.gets", "result", "miss")).isEqualTo(2);
        });
  }

  @ParameterizedTest
  @EnumSource(names = {"PLAIN", "FUTURE", "MONO"})
  void theCachesOwnFailureStillGoesToTheErrorHandler(Form form) {
    with(app -> app.withBean(SharedLoadTest.Lenient.class));
    with(
        app ->
            app.withBean(
                Configuration.class,
                () ->
                    new MutableConfiguration<Object, Integer>()
                        .setTypes(Object.class, Integer.class)));
    under(
        SETTINGS,
        () -> {
          assertThat(load(form, "not a number")).isEqualTo("not a number");
          assertThat(backend.requests()).isEqualTo(1);
          assertThat(cache().get("key")).isNull();
        });
  }

  private CompletableFuture<String> failing(Form form) throws InterruptedException {
    CompletableFuture<String> call = call(form);
    backend.next().completeExceptionally(down);
    return call;
  }
}
