package dev.larder.spring;

import dev.larder.jcache.LarderCachingProvider;
import org.springframework.boot.autoconfigure.condition.ConditionOutcome;
import org.springframework.boot.autoconfigure.condition.SpringBootCondition;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** Matches unless {@code spring.cache.*} asks for another kind of cache or another provider. */
final class OnLarderChosen extends SpringBootCondition {
  @Override
  public ConditionOutcome getMatchOutcome(
      ConditionContext context, AnnotatedTypeMetadata metadata) {
    Binder binder = Binder.get(context.getEnvironment());
    String type = binder.bind("spring.cache.type", String.class).orElse("").strip();
    if (!type.isEmpty() && !type.equalsIgnoreCase("jcache")) {
      return ConditionOutcome.noMatch("spring.cache.type is " + type);
    }
    String provider = binder.bind("spring.cache.jcache.provider", String.class).orElse("").strip();
    if (!provider.isEmpty() && !provider.equals(LarderCachingProvider.class.getName())) {
      return ConditionOutcome.noMatch("spring.cache.jcache.provider is " + provider);
    }
    return ConditionOutcome.match("spring.cache asks for nothing but Larder");
  }
}
