package dev.larder.tier.codec;

import java.io.File;
import java.lang.reflect.Method;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.AbstractMap;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Calendar;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.TimeZone;
import java.util.function.Function;

/** The JDK's {@link KnownType}s. The parts of each are stored: they never change. */
final class JdkTypes {
  static final List<KnownType> ALL =
      List.of(
          text(File.class, file -> foldCase(file.getPath()), File::new),
          text(Path.class, path -> foldCase(path.toString()), Path::of),
          text(Charset.class, Charset::name, Charset::forName),
          text(TimeZone.class, TimeZone::getID, TimeZone::getTimeZone),
          bytes(BitSet.class, BitSet::toByteArray, BitSet::valueOf),
          bytes(ByteBuffer.class, JdkTypes::remaining, ByteBuffer::wrap),
          of(
              InetAddress.class,
              address -> List.of(address.getAddress()),
              (type, parts) -> InetAddress.getByAddress((byte[]) parts.get(0))),
          of(InetSocketAddress.class, JdkTypes::splitSocket, (type, parts) -> buildSocket(parts)),
          of(Calendar.class, JdkTypes::splitCalendar, (type, parts) -> buildCalendar(parts)),
          // For the few that no language tag spells.
          of(
              Locale.class,
              locale -> List.of(locale.getLanguage(), locale.getCountry(), locale.getVariant()),
              (type, parts) ->
                  new Locale((String) parts.get(0), (String) parts.get(1), (String) parts.get(2))),
          new KnownType(
              Map.Entry.class.getName(),
              (type, instance) -> splitEntry((Map.Entry<?, ?>) instance),
              (type, parts) -> new AbstractMap.SimpleImmutableEntry<>(parts.get(0), parts.get(1))),
          of(
              OptionalInt.class,
              optional -> optional.stream().boxed().toList(),
              (type, parts) -> parts.stream().mapToInt(Integer.class::cast).findAny()),
          of(
              OptionalLong.class,
              optional -> optional.stream().boxed().toList(),
              (type, parts) -> parts.stream().mapToLong(Long.class::cast).findAny()),
          of(
              OptionalDouble.class,
              optional -> optional.stream().boxed().toList(),
              (type, parts) -> parts.stream().mapToDouble(Double.class::cast).findAny()),
          of(
              Method.class,
              method ->
                  List.of(
                      method.getDeclaringClass(),
                      method.getName(),
                      List.of(method.getParameterTypes())),
              (type, parts) -> findMethod(parts)));

  private JdkTypes() {}

  private static <T> KnownType of(
      Class<T> type, Function<T, List<?>> splitter, KnownType.Builder builder) {
    return new KnownType(
        type.getName(), (unused, instance) -> splitter.apply(type.cast(instance)), builder);
  }

  private static <T> KnownType text(
      Class<T> type, Function<T, String> to, Function<String, T> from) {
    return of(
        type,
        instance -> List.of(to.apply(instance)),
        (unused, parts) -> from.apply((String) parts.get(0)));
  }

  private static <T> KnownType bytes(
      Class<T> type, Function<T, byte[]> to, Function<byte[], T> from) {
    return of(
        type,
        instance -> List.of(to.apply(instance)),
        (unused, parts) -> from.apply((byte[]) parts.get(0)));
  }

  /** On Windows, paths that differ in case are equal. */
  private static String foldCase(String path) {
    return new File("a").equals(new File("A")) ? path.toLowerCase(Locale.ROOT) : path;
  }

  private static byte[] remaining(ByteBuffer buffer) {
    byte[] bytes = new byte[buffer.remaining()];
    buffer.get(buffer.position(), bytes);
    return bytes;
  }

  private static List<?> splitEntry(Map.Entry<?, ?> entry) {
    return Arrays.asList(entry.getKey(), entry.getValue());
  }

  private static List<?> splitSocket(InetSocketAddress socket) {
    return List.of(
        socket.isUnresolved()
            ? socket.getHostString().toLowerCase(Locale.ROOT)
            : socket.getAddress(),
        socket.getPort());
  }

  private static InetSocketAddress buildSocket(List<?> parts) {
    int port = (Integer) parts.get(1);
    return parts.get(0) instanceof String host
        ? InetSocketAddress.createUnresolved(host, port)
        : new InetSocketAddress((InetAddress) parts.get(0), port);
  }

  private static List<?> splitCalendar(Calendar original) {
    Calendar calendar = (Calendar) original.clone(); // Asking for its time may change it.
    return Arrays.asList(
        calendar.getCalendarType(),
        calendar.getTimeInMillis(),
        calendar.getTimeZone(),
        calendar.isLenient(),
        calendar.getFirstDayOfWeek(),
        calendar.getMinimalDaysInFirstWeek(),
        calendar instanceof GregorianCalendar gregorian ? gregorian.getGregorianChange() : null);
  }

  private static Calendar buildCalendar(List<?> parts) {
    Calendar calendar =
        new Calendar.Builder()
            .setCalendarType((String) parts.get(0))
            .setInstant((Long) parts.get(1))
            .setTimeZone((TimeZone) parts.get(2))
            .setLenient((Boolean) parts.get(3))
            .setWeekDefinition((Integer) parts.get(4), (Integer) parts.get(5))
            .build();
    if (calendar instanceof GregorianCalendar gregorian) {
      gregorian.setGregorianChange((Date) parts.get(6));
    }
    return calendar;
  }

  private static Method findMethod(List<?> parts) throws NoSuchMethodException {
    Class<?>[] parameters = ((List<?>) parts.get(2)).toArray(new Class<?>[0]);
    return ((Class<?>) parts.get(0)).getDeclaredMethod((String) parts.get(1), parameters);
  }
}
