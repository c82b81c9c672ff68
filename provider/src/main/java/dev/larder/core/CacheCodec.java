package dev.larder.core;

import java.io.IOException;

/**
 * Turns an application's keys or values into the bytes that a disk level or Redis stores, and back.
 * The setting {@code key-codec} or {@code value-codec} names the class, which must be public,
 * thread-safe and have a public constructor without parameters.
 *
 * <pre>{@code
 * public final class BookCodec implements CacheCodec<Book> {
 *   private final ObjectMapper json = new ObjectMapper();
 *
 *   public byte[] encode(Book book) throws IOException {
 *     return json.writeValueAsBytes(book);
 *   }
 *
 *   public Book decode(byte[] bytes) throws IOException {
 *     return json.readValue(bytes, Book.class);
 *   }
 * }
 * }</pre>
 *
 * <p>The codec is given instances of {@code T} only, and never a framework's marker for null. All
 * else gets Larder's own encoding. A key codec is also given the instances of {@code T} within a
 * larger key, such as one of a method's arguments. It must give equal keys the same bytes in every
 * JVM, and decode them to an equal key.
 *
 * <p>Stored bytes are marked with the codec's class name, and reach no other codec.
 *
 * @param <T> the type of the keys or values that it handles
 */
public interface CacheCodec<T> {
  /**
   * Returns the bytes to store.
   *
   * @throws IOException if the object cannot be stored
   */
  byte[] encode(T object) throws IOException;

  /**
   * Returns the object that was encoded, never null.
   *
   * @throws IOException if the bytes cannot be read; the entry then counts as absent, as it does
   *     after an unchecked exception
   */
  T decode(byte[] bytes) throws IOException;
}
