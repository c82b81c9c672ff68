package dev.larder.tier.codec;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Currency;
import java.util.Date;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The JDK's plain value types. Each has one form, which is exact and is the same for equal
 * instances, so it serves for keys and values alike.
 */
final class Scalar<T> {
  private static final Map<Class<?>, Scalar<?>> BY_CLASS = new HashMap<>();
  private static final @Nullable Scalar<?>[] BY_TAG = new Scalar<?>[Tag.BYTES];

  static {
    define(1, String.class, Output::writeText, Input::readText);
    define(2, Integer.class, (out, v) -> out.writeNumber(v), Input::readInt);
    define(3, Long.class, Output::writeNumber, Input::readNumber);
    define(4, Short.class, (out, v) -> out.writeNumber(v), in -> (short) in.readInt());
    define(5, Byte.class, (out, v) -> out.writeByte(v), in -> (byte) in.readByte());
    define(6, Character.class, (out, v) -> out.writeNumber(v), in -> (char) in.readInt());
    define(7, Boolean.class, (out, v) -> out.writeByte(v ? 1 : 0), in -> in.readByte() != 0);
    define(
        8,
        Double.class,
        (out, v) -> out.writeFixed(Double.doubleToLongBits(v)),
        in -> Double.longBitsToDouble(in.readFixed()));
    define(
        9,
        Float.class,
        (out, v) -> out.writeNumber(Float.floatToIntBits(v)),
        in -> Float.intBitsToFloat(in.readInt()));
    define(
        10,
        BigInteger.class,
        (out, v) -> out.writeBlock(v.toByteArray()),
        in -> new BigInteger(in.readBlock()));
    define(
        11,
        BigDecimal.class,
        (out, v) -> {
          out.writeBlock(v.unscaledValue().toByteArray());
          out.writeNumber(v.scale());
        },
        in -> new BigDecimal(new BigInteger(in.readBlock()), in.readInt()));
    define(
        12,
        UUID.class,
        (out, v) -> {
          out.writeFixed(v.getMostSignificantBits());
          out.writeFixed(v.getLeastSignificantBits());
        },
        in -> new UUID(in.readFixed(), in.readFixed()));
    define(
        13,
        Currency.class,
        (out, v) -> out.writeText(v.getCurrencyCode()),
        in -> Currency.getInstance(in.readText()));
    defineDate();
    defineTimes();
  }

  private final int tag;
  private final Class<T> type;
  private final BiConsumer<Output, T> writer;
  private final Function<Input, T> reader;

  private Scalar(int tag, Class<T> type, BiConsumer<Output, T> writer, Function<Input, T> reader) {
    this.tag = tag;
    this.type = type;
    this.writer = writer;
    this.reader = reader;
  }

  /** Writes the value with its tag, if its class is exactly that of a scalar. */
  static boolean tryWrite(Object value, Output out) {
    Scalar<?> scalar = BY_CLASS.get(value instanceof ZoneId ? ZoneId.class : value.getClass());
    if (scalar == null) {
      return false;
    }
    scalar.write(value, out);
    return true;
  }

  static Object read(int tag, Input in) {
    Scalar<?> scalar = tag < BY_TAG.length ? BY_TAG[tag] : null;
    if (scalar == null) {
      throw Refusal.damaged("unknown tag " + tag);
    }
    return scalar.reader.apply(in);
  }

  private void write(Object value, Output out) {
    out.writeByte(tag);
    writer.accept(out, type.cast(value));
  }

  private static <T> void define(
      int tag, Class<T> type, BiConsumer<Output, T> writer, Function<Input, T> reader) {
    Scalar<T> scalar = new Scalar<>(tag, type, writer, reader);
    BY_CLASS.put(type, scalar);
    BY_TAG[tag] = scalar;
  }

  @SuppressWarnings("JavaUtilDate") // Users' keys and values hold dates.
  private static void defineDate() {
    define(
        14, Date.class, (out, v) -> out.writeNumber(v.getTime()), in -> new Date(in.readNumber()));
  }

  private static void defineTimes() {
    define(
        15,
        Instant.class,
        (out, v) -> numbers(out, v.getEpochSecond(), v.getNano()),
        in -> Instant.ofEpochSecond(in.readNumber(), in.readNumber()));
    define(
        16,
        Duration.class,
        (out, v) -> numbers(out, v.getSeconds(), v.getNano()),
        in -> Duration.ofSeconds(in.readNumber(), in.readNumber()));
    define(17, LocalDate.class, (out, v) -> numbers(out, v.toEpochDay()), Scalar::readDate);
    define(18, LocalTime.class, (out, v) -> numbers(out, v.toNanoOfDay()), Scalar::readTime);
    define(19, LocalDateTime.class, Scalar::writeDateTime, Scalar::readDateTime);
    define(
        20,
        OffsetTime.class,
        (out, v) -> numbers(out, v.toLocalTime().toNanoOfDay(), v.getOffset().getTotalSeconds()),
        in -> OffsetTime.of(readTime(in), readOffset(in)));
    define(
        21,
        OffsetDateTime.class,
        (out, v) -> {
          writeDateTime(out, v.toLocalDateTime());
          out.writeNumber(v.getOffset().getTotalSeconds());
        },
        in -> OffsetDateTime.of(readDateTime(in), readOffset(in)));
    define(
        22,
        ZonedDateTime.class,
        (out, v) -> {
          writeDateTime(out, v.toLocalDateTime());
          out.writeNumber(v.getOffset().getTotalSeconds());
          out.writeText(v.getZone().getId());
        },
        in -> ZonedDateTime.ofInstant(readDateTime(in), readOffset(in), ZoneId.of(in.readText())));
    define(23, ZoneId.class, (out, v) -> out.writeText(v.getId()), in -> ZoneId.of(in.readText()));
    define(
        24,
        Period.class,
        (out, v) -> numbers(out, v.getYears(), v.getMonths(), v.getDays()),
        in -> Period.of(in.readInt(), in.readInt(), in.readInt()));
    define(25, Year.class, (out, v) -> numbers(out, v.getValue()), in -> Year.of(in.readInt()));
    define(
        26,
        YearMonth.class,
        (out, v) -> numbers(out, v.getYear(), v.getMonthValue()),
        in -> YearMonth.of(in.readInt(), in.readInt()));
    define(
        27,
        MonthDay.class,
        (out, v) -> numbers(out, v.getMonthValue(), v.getDayOfMonth()),
        in -> MonthDay.of(in.readInt(), in.readInt()));
  }

  private static void numbers(Output out, long... numbers) {
    for (long number : numbers) {
      out.writeNumber(number);
    }
  }

  private static void writeDateTime(Output out, LocalDateTime value) {
    numbers(out, value.toLocalDate().toEpochDay(), value.toLocalTime().toNanoOfDay());
  }

  private static LocalDateTime readDateTime(Input in) {
    return LocalDateTime.of(readDate(in), readTime(in));
  }

  private static LocalDate readDate(Input in) {
    return LocalDate.ofEpochDay(in.readNumber());
  }

  private static LocalTime readTime(Input in) {
    return LocalTime.ofNanoOfDay(in.readNumber());
  }

  private static ZoneOffset readOffset(Input in) {
    return ZoneOffset.ofTotalSeconds(in.readInt());
  }
}
