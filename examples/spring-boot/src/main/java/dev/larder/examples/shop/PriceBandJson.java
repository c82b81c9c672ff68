package dev.larder.examples.shop;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.larder.core.CacheCodec;
import dev.larder.examples.shop.Reports.PriceBand;
import java.io.IOException;

/** Lets Redis hold a report, which is not {@code Serializable}, as JSON. */
public final class PriceBandJson implements CacheCodec<PriceBand> {
  private final ObjectMapper json = new ObjectMapper();

  @Override
  public byte[] encode(PriceBand band) throws IOException {
    return json.writeValueAsBytes(band);
  }

  @Override
  public PriceBand decode(byte[] bytes) throws IOException {
    return json.readValue(bytes, PriceBand.class);
  }
}
