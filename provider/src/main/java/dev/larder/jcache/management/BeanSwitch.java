package dev.larder.jcache.management;

import java.lang.management.ManagementFactory;
import java.net.URI;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import javax.cache.CacheException;
import javax.management.DynamicMBean;
import javax.management.InstanceAlreadyExistsException;
import javax.management.InstanceNotFoundException;
import javax.management.JMException;
import javax.management.JMRuntimeException;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import javax.management.StandardMBean;
import org.jspecify.annotations.Nullable;

/** Keeps one bean in the platform's MBean server, or out of it. Not thread-safe. */
public final class BeanSwitch {
  private static final Pattern SPECIAL = Pattern.compile("[,:=*?\"\n]");

  private final String name;
  private final Supplier<?> bean;
  private @Nullable ObjectName registered;

  /** The server holds the bean weakly, so this keeps it alive. */
  private @Nullable WeakBean shown;

  /** The bean is made only when it is switched on. */
  public BeanSwitch(String name, Supplier<?> bean) {
    this.name = name;
    this.bean = bean;
  }

  /** Returns the key that names a manager, in the form that the TCK and Micrometer look for. */
  public static String managerKey(URI manager) {
    return "CacheManager=" + SPECIAL.matcher(manager.toString()).replaceAll(".");
  }

  /** Returns the key that names a cache: bare where JMX allows it, and otherwise quoted. */
  public static String cacheKey(String cache) {
    boolean bare = !cache.isEmpty() && !SPECIAL.matcher(cache).find();
    return "Cache=" + (bare ? cache : ObjectName.quote(cache));
  }

  public void set(boolean on) {
    try {
      if (on && registered == null) {
        registered = register();
      } else if (!on && registered != null) {
        ObjectName leaving = registered;
        registered = null;
        ManagementFactory.getPlatformMBeanServer().unregisterMBean(leaving);
        shown = null;
      }
    } catch (InstanceNotFoundException e) {
      // Someone else has unregistered it, which is all that was wanted.
    } catch (JMException e) {
      throw new CacheException("Cannot change the registration of the MBean " + name, e);
    }
  }

  /** Managers with one URI and different class loaders want one name; the later get a number. */
  private ObjectName register() throws JMException {
    MBeanServer server = ManagementFactory.getPlatformMBeanServer();
    Object made = bean.get();
    shown =
        new WeakBean(
            made instanceof DynamicMBean dynamic ? dynamic : new StandardMBean(made, null, true));
    for (int instance = 1; ; instance++) {
      ObjectName candidate = new ObjectName(instance == 1 ? name : name + ",Instance=" + instance);
      try {
        if (!isTaken(server, candidate)) {
          server.registerMBean(shown.standIn(server, candidate), candidate);
          return candidate;
        }
      } catch (InstanceAlreadyExistsException justTaken) {
        // The next number may be free.
      }
    }
  }

  /** Asking makes the bean of an application that has gone give up its name. */
  private static boolean isTaken(MBeanServer server, ObjectName name) {
    try {
      return server.isRegistered(name) && server.getMBeanInfo(name) != null;
    } catch (JMException | JMRuntimeException e) {
      return server.isRegistered(name);
    }
  }
}
