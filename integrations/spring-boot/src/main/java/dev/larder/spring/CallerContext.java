package dev.larder.spring;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.core.task.TaskDecorator;
import org.springframework.core.task.support.CompositeTaskDecorator;
import org.springframework.core.task.support.ContextPropagatingTaskDecorator;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;

/** Carries a caller's thread-bound context to another thread, by the application's own means. */
final class CallerContext implements TaskDecorator {
  private static final Log log = LogFactory.getLog(CallerContext.class);

  private final Supplier<TaskDecorator> decorator;
  private final AtomicBoolean warned = new AtomicBoolean();

  /** Looks for the beans late, since a decorator may itself depend on the cache manager. */
  CallerContext(BeanFactory beans) {
    decorator = SingletonSupplier.of(() -> allOf(beans));
  }

  @Override
  public Runnable decorate(Runnable task) {
    try {
      return decorator.get().decorate(task);
    } catch (RuntimeException e) {
      // Decorators that expect a request throw on a thread that serves none.
      if (!warned.getAndSet(true)) {
        log.warn("A TaskDecorator failed, so a cached method runs without its caller's context", e);
      }
      return task;
    }
  }

  private static TaskDecorator allOf(BeanFactory beans) {
    List<TaskDecorator> all =
        new ArrayList<>(beans.getBeanProvider(TaskDecorator.class).orderedStream().toList());
    if (ClassUtils.isPresent(
            "io.micrometer.context.ContextSnapshotFactory", TaskDecorator.class.getClassLoader())
        && all.stream().noneMatch(ContextPropagatingTaskDecorator.class::isInstance)) {
      all.add(new ContextPropagatingTaskDecorator());
    }
    return new CompositeTaskDecorator(all);
  }
}
