package dev.larder.spring;

import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.cache.annotation.CacheConfig;
import org.springframework.cache.annotation.CacheEvict;
import org.springframework.cache.annotation.CachePut;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.interceptor.KeyGenerator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Beans with cache annotations as people write them, and as they had better not. */
@Configuration(proxyBeanMethods = false)
class Annotated {
  static final List<String> CACHES = List.of("a", "b");
  static final List<String> BEANS =
      List.of("methods", "byFirst", "bySecond", "fickle", "repository");

  /** What every method does. */
  interface Body {
    Object run(String method, Object... arguments) throws IOException;
  }

  /** Marks a method that is to take the short path. */
  @Retention(RetentionPolicy.RUNTIME)
  @interface Plain {
    /** Whether its key comes from the key generator. */
    boolean generated() default false;

    /** Whether Spring finishes its misses. */
    boolean hitsOnly() default false;
  }

  @Bean
  Methods methods(Body body) {
    return new Methods(body);
  }

  @Bean
  Pair byFirst(Body body) {
    return new ByFirst(body);
  }

  @Bean
  Pair bySecond(Body body) {
    return new BySecond(body);
  }

  @Bean
  Pair fickle(Body body) {
    return new Fickle(body);
  }

  /** Is a proxy before the cache's advice comes, as Spring Data's repositories are. */
  @Bean
  Repository repository(Body body) {
    Repository target = id -> body.run("repository", id);
    return (Repository) new ProxyFactory(target).getProxy();
  }

  @Bean
  KeyGenerator byMethodName() {
    return (target, method, arguments) -> method.getName();
  }

  interface Repository {
    @Plain
    @Cacheable(cacheNames = "b", key = "#p0")
    Object find(Object id) throws IOException;
  }

  /** One method, which means something else in each class. */
  interface Pair {
    Object find(Object first, Object second) throws IOException;
  }

  record ByFirst(Body body) implements Pair {
    @Override
    @Plain
    @Cacheable(cacheNames = "a", key = "#id")
    public Object find(Object id, Object other) throws IOException {
      return body.run("byFirst", id, other);
    }
  }

  record BySecond(Body body) implements Pair {
    @Override
    @Plain
    @Cacheable(cacheNames = "b", key = "#id")
    public Object find(Object other, Object id) throws IOException {
      return body.run("bySecond", other, id);
    }
  }

  record Fickle(Body body) implements Pair {
    @Override
    @Cacheable(cacheNames = "a", key = "#id", condition = "#other != 1")
    public Object find(Object id, Object other) throws IOException {
      return body.run("fickle", id, other);
    }
  }

  abstract static class Generic<T> {
    public abstract Object bridged(T id) throws IOException;
  }

  @CacheConfig(cacheNames = "a")
  static class Methods extends Generic<String> {
    private final Body body;

    Methods(Body body) {
      this.body = body;
    }

    @Plain(generated = true)
    @Cacheable
    public Object none() throws IOException {
      return body.run("none");
    }

    @Plain(generated = true)
    @Cacheable
    public Object one(Object id) throws IOException {
      return body.run("one", id);
    }

    @Plain(generated = true)
    @Cacheable("b")
    public Object one(int id) throws IOException {
      return body.run("oneInt", id);
    }

    @Plain(generated = true)
    @Cacheable
    public Object two(Object id, Object other) throws IOException {
      return body.run("two", id, other);
    }

    @Plain(generated = true)
    @Cacheable
    public Object array(int[] ids) throws IOException {
      return body.run("array", (Object) ids);
    }

    @Override
    @Plain(generated = true)
    @Cacheable
    public Object bridged(String id) throws IOException {
      return body.run("bridged", id);
    }

    @Plain(generated = true)
    @Cacheable
    public void nothing(Object id) throws IOException {
      body.run("nothing", id);
    }

    @Plain(generated = true)
    @Cacheable(sync = true)
    public Object sync(Object id) throws IOException {
      return body.run("sync", id);
    }

    @Plain(generated = true)
    @Cacheable
    public Optional<Object> optional(Object id) throws IOException {
      return Optional.ofNullable(body.run("optional", id));
    }

    @Plain
    @Cacheable(key = "#id", sync = true)
    public Optional<Object> syncOptional(Object other, Object id) throws IOException {
      return Optional.ofNullable(body.run("syncOptional", other, id));
    }

    @Plain
    @Cacheable(key = "#id")
    public Object byName(Object other, Object id) throws IOException {
      return body.run("byName", other, id);
    }

    @Plain
    @Cacheable(key = " #a1 ")
    public Object byIndex(Object other, Object id) throws IOException {
      return body.run("byIndex", other, id);
    }

    @Plain
    @Cacheable(key = "#p0")
    public Object nameOverIndex(Object other, Object p0) throws IOException {
      return body.run("nameOverIndex", other, p0);
    }

    @Plain
    @Cacheable(key = "#id", unless = "#result == null")
    public Object unlessNull(Object id) throws IOException {
      return body.run("unlessNull", id);
    }

    @Plain(generated = true)
    @Cacheable(unless = "#result==null")
    public Optional<Object> unlessEmpty(Object id) throws IOException {
      return Optional.ofNullable(body.run("unlessEmpty", id));
    }

    @Plain(generated = true, hitsOnly = true)
    @Cacheable(unless = "#result == null")
    public Object parameterCalledResult(Object result) throws IOException {
      return body.run("parameterCalledResult", result);
    }

    @Plain(generated = true, hitsOnly = true)
    @Cacheable(unless = "#result.length() > 6 || #ids[0] == 1")
    public Object unlessOther(int[] ids) throws IOException {
      return body.run("unlessOther", (Object) ids);
    }

    @Cacheable("b")
    public Future<Object> undeclaredFuture(String id) throws IOException {
      return CompletableFuture.completedFuture(body.run("undeclaredFuture", id));
    }

    @Cacheable
    public Object varargs(Object... ids) throws IOException {
      return body.run("varargs", ids);
    }

    @Cacheable(key = "#root")
    public Object parameterCalledRoot(Object root) throws IOException {
      throw new IOException("Its key is Spring's root object, and so not worth keeping");
    }

    @Cacheable(key = "#nobody")
    public Object unknownName(Object id) throws IOException {
      return body.run("unknownName", id);
    }

    @Cacheable(key = "#id + '!'")
    public Object expression(String id) throws IOException {
      return body.run("expression", id);
    }

    @Cacheable(keyGenerator = "byMethodName")
    public Object ownGenerator(Object id) throws IOException {
      return body.run("ownGenerator", id);
    }

    @Cacheable(cacheManager = "cacheManager")
    public Object ownManager(Object id) throws IOException {
      return body.run("ownManager", id);
    }

    @Cacheable({"a", "b"})
    public Object twoCaches(Object id) throws IOException {
      return body.run("twoCaches", id);
    }

    @Cacheable(sync = true, unless = "#result == null")
    public Object syncUnless(Object id) throws IOException {
      return body.run("syncUnless", id);
    }

    @Cacheable
    @CacheEvict("b")
    public Object alsoEvicts(Object id) throws IOException {
      return body.run("alsoEvicts", id);
    }

    @CachePut
    public Object put(Object id) throws IOException {
      return body.run("put", id);
    }

    @CacheEvict
    public void evict(Object id) {}

    @Cacheable
    public CompletableFuture<Object> future(String id) throws IOException {
      return CompletableFuture.completedFuture(body.run("future", id));
    }

    @Cacheable
    public Mono<Object> mono(String id) throws IOException {
      return Mono.justOrEmpty(body.run("mono", id));
    }

    @Cacheable("b")
    public Flux<Object> flux() throws IOException {
      return Mono.justOrEmpty(body.run("flux")).flux();
    }
  }
}
