package dev.larder.jcache.cache;

import java.lang.System.Logger.Level;
import javax.cache.integration.CacheLoaderException;
import javax.cache.integration.CompletionListener;
import org.jspecify.annotations.Nullable;

/** Runs a {@code loadAll}, and ends its completion listener whatever happens. */
record BackgroundLoad(String cacheName, Runnable load, @Nullable CompletionListener listener)
    implements Runnable {

  @Override
  public void run() {
    Exception failure = null;
    try {
      load.run();
    } catch (Exception e) {
      failure = e;
    } catch (Throwable e) {
      failure = new CacheLoaderException("The loader of cache '" + cacheName + "' failed", e);
    }
    try {
      if (listener == null) {
        warnIfFailed(failure);
      } else if (failure == null) {
        listener.onCompletion();
      } else {
        listener.onException(failure);
      }
    } catch (Throwable e) {
      warnIfFailed(e);
    }
  }

  private void warnIfFailed(@Nullable Throwable failure) {
    if (failure != null) {
      System.getLogger(BackgroundLoad.class.getName())
          .log(Level.WARNING, "loadAll failed in cache '" + cacheName + "'", failure);
    }
  }
}
