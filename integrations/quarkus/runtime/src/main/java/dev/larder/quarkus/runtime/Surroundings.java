package dev.larder.quarkus.runtime;

import static org.eclipse.microprofile.context.ThreadContext.CDI;
import static org.eclipse.microprofile.context.ThreadContext.TRANSACTION;

import io.quarkus.arc.Arc;
import io.quarkus.arc.ArcContainer;
import io.quarkus.arc.InjectableContext.ContextState;
import io.quarkus.arc.ManagedContext;
import io.quarkus.vertx.core.runtime.context.VertxContextSafetyToggle;
import io.smallrye.common.vertx.VertxContext;
import io.smallrye.context.SmallRyeContextManagerProvider;
import io.smallrye.context.SmallRyeThreadContext;
import io.smallrye.context.impl.DefaultValues;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import io.vertx.core.impl.ContextInternal;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a thread has around it, taken along for a method that starts elsewhere: its Vert.x context,
 * and what the application has MicroProfile Context Propagation carry.
 */
final class Surroundings {
  private final @Nullable Context context = Vertx.currentContext();
  private final boolean onEventLoop = Context.isOnEventLoopThread();
  private final SmallRyeThreadContext usual =
      SmallRyeThreadContext.getCurrentThreadContextOrDefaultContexts();
  private final Executor forLoad;
  private final Executor forRefresh = without(List.of(TRANSACTION, CDI));

  Surroundings(boolean withTransaction) {
    forLoad = withTransaction ? usual.currentContextExecutor() : without(List.of(TRANSACTION));
  }

  /** Starts a method that the caller waits for, within the caller's request. */
  void load(Runnable method, CompletableFuture<?> result) {
    run(context, onEventLoop, forLoad, method, result);
  }

  /**
   * Starts a method as a request of its own, which ends with the result. The caller's request may
   * be over by now, and its beans and its database session are not made for two threads.
   */
  void refresh(Runnable method, boolean blocks, CompletableFuture<?> result) {
    Context own = context == null ? null : VertxContext.createNewDuplicatedContext(context);
    if (own != null) {
      VertxContextSafetyToggle.setContextSafe(own, true);
    }
    run(own, onEventLoop && !blocks, forRefresh, () -> inNewRequest(method, result), result);
  }

  private void run(
      @Nullable Context in,
      boolean onItsLoop,
      Executor propagation,
      Runnable method,
      CompletableFuture<?> result) {
    // What the method starts in turn is to propagate as usual, its own transaction included.
    Runnable task =
        () -> propagation.execute(() -> SmallRyeThreadContext.withThreadContext(usual, method));
    if (in == null) {
      task.run();
    } else if (onItsLoop) {
      in.runOnContext(
          ignored -> {
            try {
              task.run();
            } catch (Throwable failure) {
              result.completeExceptionally(failure);
            }
          });
    } else {
      var internal = (ContextInternal) in;
      ContextInternal previous = internal.beginDispatch();
      try {
        task.run();
      } finally {
        internal.endDispatch(previous);
      }
    }
  }

  private static void inNewRequest(Runnable method, CompletableFuture<?> result) {
    ArcContainer container = Arc.container();
    if (container == null) {
      method.run();
      return;
    }
    ManagedContext requests = container.requestContext();
    ContextState request = requests.activate();
    try {
      method.run();
    } finally {
      var unused = result.whenComplete((value, failure) -> requests.destroy(request));
      requests.deactivate();
    }
  }

  /** Captures as the application has configured it, and leaves some kinds of context behind. */
  private static Executor without(List<String> kinds) {
    DefaultValues configured = SmallRyeContextManagerProvider.getManager().getDefaultValues();
    return SmallRyeThreadContext.builder()
        .propagated(except(kinds, configured.getThreadPropagated()).toArray(String[]::new))
        .cleared(except(kinds, configured.getThreadCleared()).toArray(String[]::new))
        .unchanged(
            Stream.concat(except(kinds, configured.getThreadUnchanged()), kinds.stream())
                .toArray(String[]::new))
        .build()
        .currentContextExecutor();
  }

  private static Stream<String> except(List<String> kinds, String[] configured) {
    return Stream.of(configured).filter(kind -> !kinds.contains(kind));
  }
}
