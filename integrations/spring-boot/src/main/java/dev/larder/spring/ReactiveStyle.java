package dev.larder.spring;

import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.ReactiveAdapter;
import org.springframework.core.ReactiveAdapterRegistry;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.util.context.Context;
import reactor.util.context.ContextView;

/** Methods that return a {@code Mono}, a {@code Flux} or another type that Spring adapts to one. */
final class ReactiveStyle implements ReturnStyle {
  private final ReactiveAdapter adapter;
  private final ContextView subscribers;

  private ReactiveStyle(ReactiveAdapter adapter, ContextView subscribers) {
    this.adapter = adapter;
    this.subscribers = subscribers;
  }

  static ReturnStyle of(Class<?> returnType) {
    ReactiveAdapter adapter = ReactiveAdapterRegistry.getSharedInstance().getAdapter(returnType);
    return new ReactiveStyle(Objects.requireNonNull(adapter), Context.empty());
  }

  /** Spring's proxy calls a Kotlin function that suspends as if it returned a {@code Mono}. */
  static ReturnStyle ofSuspendingFunction() {
    return of(Mono.class);
  }

  @Override
  public CompletableFuture<?> valueOf(@Nullable Object returned, boolean refreshing) {
    Publisher<Object> publisher = adapter.toPublisher(returned);
    Mono<?> value =
        adapter.isMultiValue() ? Flux.from(publisher).collectList() : Mono.from(publisher);
    return refreshing
        ? value.contextWrite(withoutTransaction(subscribers)).contextCapture().toFuture()
        : value.contextWrite(subscribers).toFuture();
  }

  @Override
  public Object answer(LookUp lookUp) {
    Mono<?> value = Mono.deferContextual(context -> Mono.fromFuture(load(lookUp, context)));
    return adapter.fromPublisher(
        adapter.isMultiValue() ? value.flatMapIterable(list -> (Iterable<?>) list) : value);
  }

  /** A publisher that needs its own key again, on whatever thread, must not wait for itself. */
  private CompletableFuture<?> load(LookUp lookUp, ContextView context) {
    SpringCache.Place place = lookUp.place();
    var style = new ReactiveStyle(adapter, Context.of(context).put(place, "loading"));
    return context.hasKey(place) ? lookUp.bypass(style) : lookUp.loadAsync(style);
  }

  /** The subscriber's transaction may have ended, and its connection may serve somebody else. */
  private static Context withoutTransaction(ContextView context) {
    Context rest = Context.of(context);
    for (Object key : context.stream().map(entry -> entry.getKey()).toList()) {
      if (key instanceof Class<?> type
          && type.getName().startsWith("org.springframework.transaction.")) {
        rest = rest.delete(key);
      }
    }
    return rest;
  }
}
