package dev.larder.examples.dropin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.stream.IntStream;
import javax.cache.Cache;
import javax.cache.Caching;
import javax.management.JMException;
import javax.management.ObjectName;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The build runs these tests on Ehcache and then on Larder. */
class AgencyTest {
  private static final Agency AGENCY = new Agency();

  @AfterAll
  static void close() {
    AGENCY.close();
  }

  @Test
  void onlyTheExpectedProviderIsThere() {
    assertThat(Caching.getCachingProviders())
        .map(provider -> provider.getClass().getName())
        .containsExactly(System.getProperty("expected.provider"));
  }

  @Test
  void theListedCachesExistWithTheirTypes() {
    assertThat(AGENCY.caches().getCacheNames())
        .containsExactlyInAnyOrder("countries", "quotes", "drafts", "offers", "searches");
    assertThatThrownBy(() -> AGENCY.caches().getCache("quotes").put("a", "not a quote"))
        .isInstanceOf(ClassCastException.class);
  }

  @Test
  void aCountryIsReadFromTheDatabaseOnce() {
    long before = AGENCY.statementsSent();
    assertThat(IntStream.range(0, 5).mapToObj(i -> AGENCY.currencyOf("JP"))).containsOnly("JPY");
    assertThat(AGENCY.statementsSent() - before).isEqualTo(1);
  }

  @Test
  void aChangeReachesTheRegion() {
    assertThat(AGENCY.currencyOf("HR")).isEqualTo("HRK");
    AGENCY.changeCurrency("HR", "EUR");
    assertThat(AGENCY.currencyOf("HR")).isEqualTo("EUR");
  }

  @Test
  void quotesAreHeldByReferenceAndCounted() throws JMException {
    Quote first = AGENCY.quote("PT", 1_000);
    long hits = hitsOf("quotes");
    assertThat(AGENCY.quote("PT", 1_000)).isSameAs(first);
    assertThat(hitsOf("quotes")).isEqualTo(hits + 1);
  }

  @Test
  void aDraftChangesOnlyWhenItIsSaved() {
    Itinerary draft = AGENCY.draftOf(7);
    draft.stops().add("Porto");
    AGENCY.save(7, draft);
    draft.stops().add("Faro");
    AGENCY.draftOf(7).stops().add("Braga");
    assertThat(AGENCY.draftOf(7).stops()).containsExactly("Porto");
  }

  @Test
  void theTemplateBoundsListedCachesAndThoseFromCode() {
    for (int i = 1; i <= 100; i++) {
      AGENCY.quote("PT", i);
      AGENCY.search("town " + i);
    }
    for (String name : new String[] {"quotes", "searches"}) {
      Cache<Object, Object> cache = AGENCY.caches().getCache(name);
      assertThat(cache).hasSize(20);
    }
  }

  /** Waits on the real clock, which is the only one that both providers have. */
  @Test
  @Timeout(60)
  void anOfferEndsAndADraftStays() throws InterruptedException {
    AGENCY.save(8, new Itinerary(List.of("Kyoto")));
    AGENCY.announce("spring", "Two nights for one");
    while (AGENCY.isOnOffer("spring")) {
      Thread.sleep(20);
    }
    assertThat(AGENCY.draftOf(8).stops()).containsExactly("Kyoto");
  }

  private static long hitsOf(String cache) throws JMException {
    var server = ManagementFactory.getPlatformMBeanServer();
    var pattern = new ObjectName("javax.cache:type=CacheStatistics,Cache=" + cache + ",*");
    return (Long)
        server.getAttribute(server.queryNames(pattern, null).iterator().next(), "CacheHits");
  }
}
