package dev.larder.redis;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.lettuce.core.event.DefaultEventBus;
import io.lettuce.core.event.DefaultEventPublisherOptions;
import io.lettuce.core.event.EventBus;
import io.lettuce.core.event.EventPublisherOptions;
import io.lettuce.core.metrics.CommandLatencyRecorder;
import io.lettuce.core.resource.ClientResources;
import io.lettuce.core.resource.DefaultEventLoopGroupProvider;
import io.lettuce.core.resource.Delay;
import io.lettuce.core.resource.EventLoopGroupProvider;
import io.lettuce.core.resource.NettyCustomizer;
import io.lettuce.core.resource.SocketAddressResolver;
import io.lettuce.core.tracing.Tracing;
import io.netty.resolver.AddressResolverGroup;
import io.netty.resolver.DefaultAddressResolverGroup;
import io.netty.util.HashedWheelTimer;
import io.netty.util.Timer;
import io.netty.util.concurrent.DefaultEventExecutorGroup;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.netty.util.concurrent.EventExecutorGroup;
import io.netty.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import reactor.core.scheduler.Schedulers;

/**
 * Lettuce's threads and services, with the JDK's name resolution in place of Netty's.
 *
 * <p>Lettuce 7's own cannot load without Netty's DNS module, and on the module path nothing brings
 * that in: Lettuce has no descriptor, and this module cannot require what Lettuce 6.6 comes
 * without.
 */
final class ResourcesWithoutDns implements ClientResources {
  private static final int THREADS = 2;

  private final EventLoopGroupProvider eventLoops = new DefaultEventLoopGroupProvider(THREADS);
  private final EventExecutorGroup executors =
      new DefaultEventExecutorGroup(THREADS, new DefaultThreadFactory("lettuce-executor", true));
  private final Timer timer = new HashedWheelTimer(new DefaultThreadFactory("lettuce-timer", true));
  private final EventBus events = new DefaultEventBus(Schedulers.immediate());
  private final SocketAddressResolver resolver;

  ResourcesWithoutDns(SocketAddressResolver resolver) {
    this.resolver = resolver;
  }

  static boolean areNeeded() {
    ModuleLayer layer = ClientResources.class.getModule().getLayer();
    return layer != null && layer.findModule("io.netty.resolver.dns").isEmpty();
  }

  @Override
  public Builder mutate() {
    throw new UnsupportedOperationException("These resources are never shared");
  }

  @Override
  public Future<Boolean> shutdown() {
    return shutdown(0, 2, SECONDS);
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // The executors hold no socket to wait for.
  public Future<Boolean> shutdown(long quietPeriod, long timeout, TimeUnit unit) {
    timer.stop();
    executors.shutdownGracefully(quietPeriod, timeout, unit);
    return eventLoops.shutdown(quietPeriod, timeout, unit);
  }

  @Override
  public AddressResolverGroup<?> addressResolverGroup() {
    return DefaultAddressResolverGroup.INSTANCE;
  }

  @Override
  public SocketAddressResolver socketAddressResolver() {
    return resolver;
  }

  @Override
  public EventLoopGroupProvider eventLoopGroupProvider() {
    return eventLoops;
  }

  @Override
  public int ioThreadPoolSize() {
    return THREADS;
  }

  @Override
  public EventExecutorGroup eventExecutorGroup() {
    return executors;
  }

  @Override
  public int computationThreadPoolSize() {
    return THREADS;
  }

  @Override
  public Timer timer() {
    return timer;
  }

  @Override
  public EventBus eventBus() {
    return events;
  }

  @Override
  public EventPublisherOptions commandLatencyPublisherOptions() {
    return DefaultEventPublisherOptions.disabled();
  }

  @Override
  public CommandLatencyRecorder commandLatencyRecorder() {
    return CommandLatencyRecorder.disabled();
  }

  @Override
  public NettyCustomizer nettyCustomizer() {
    return new NettyCustomizer() {};
  }

  @Override
  public Delay reconnectDelay() {
    return Delay.exponential();
  }

  @Override
  public Tracing tracing() {
    return Tracing.disabled();
  }
}
