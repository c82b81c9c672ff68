package dev.larder.spring;

import org.springframework.boot.autoconfigure.condition.ConditionOutcome;
import org.springframework.boot.autoconfigure.condition.SpringBootCondition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** Matches unless {@code spring.cache.*} asks for another kind of cache or another provider. */
final class OnLarderChosen extends SpringBootCondition {
  @Override
  public ConditionOutcome getMatchOutcome(
      ConditionContext context, AnnotatedTypeMetadata metadata) {
    String type = new SpringCacheProperties(context.getEnvironment()).type();
    return Providers.typeMeansLarder(type, context.getClassLoader())
        ? new AsProvider().getMatchOutcome(context, metadata)
        : ConditionOutcome.noMatch("spring.cache.type is " + type);
  }

  /** Matches unless Boot is to open a JCache manager of another provider. */
  static final class AsProvider extends SpringBootCondition {
    @Override
    public ConditionOutcome getMatchOutcome(
        ConditionContext context, AnnotatedTypeMetadata metadata) {
      String provider = new SpringCacheProperties(context.getEnvironment()).provider();
      return Providers.providerMeansLarder(provider, context.getClassLoader())
          ? ConditionOutcome.match("spring.cache asks for Larder, or for a cache that it replaces")
          : ConditionOutcome.noMatch("spring.cache.jcache.provider is " + provider);
    }
  }
}
