package dev.larder.config;

import static dev.larder.config.PeerContext.unsupported;
import static dev.larder.config.Setting.EXPIRE_AFTER_ACCESS;
import static dev.larder.config.Setting.EXPIRE_AFTER_WRITE;
import static dev.larder.config.Setting.MANAGEMENT;
import static dev.larder.config.Setting.MAX_BYTES;
import static dev.larder.config.Setting.MAX_ENTRIES;
import static dev.larder.config.Setting.STATISTICS;
import static dev.larder.config.Setting.STORE_BY_VALUE;
import static dev.larder.config.Spelling.concat;
import static dev.larder.config.Spelling.words;

import dev.larder.config.PeerSettings.Layer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads Ehcache 3's {@code <config>} as its JCache provider does. Used once. */
final class Ehcache3Xml {
  private static final List<String> MANAGER_TUNING =
      words("default-serializers thread-pools event-dispatch write-behind heap-store disk-store");
  private static final List<String> MANAGER_PARTS =
      words("service default-copiers persistence shared-resources cache cache-template");
  private static final List<String> CACHE_TUNING =
      words("eviction-advisor resilience heap-store-settings disk-store-settings");
  private static final List<String> CACHE_PARTS =
      words("key-type value-type expiry loader-writer listeners heap resources mbeans");
  private static final List<String> SHARED_TIERS = words("sharedHeap sharedOffheap sharedDisk");
  private static final Map<String, ChronoUnit> TIME_UNITS =
      Map.of(
          "nanos", ChronoUnit.NANOS,
          "micros", ChronoUnit.MICROS,
          "millis", ChronoUnit.MILLIS,
          "seconds", ChronoUnit.SECONDS,
          "minutes", ChronoUnit.MINUTES,
          "hours", ChronoUnit.HOURS,
          "days", ChronoUnit.DAYS);
  private static final Map<String, Long> SIZE_UNITS =
      Map.of(
          "B", 1L, "kB", 1L << 10, "MB", 1L << 20, "GB", 1L << 30, "TB", 1L << 40, "PB", 1L << 50);

  /** Ehcache counts for the caches that it creates itself, unless told not to. */
  private static final CacheSettings LISTED = CacheSettings.EMPTY.with(STATISTICS, true);

  /** A cache and then its template, or a template alone. An element is inherited whole. */
  private record Definition(List<XmlElement> sources, boolean isListed) {
    Optional<XmlElement> part(String name) {
      return sources.stream().flatMap(source -> source.child(name).stream()).findFirst();
    }
  }

  private final XmlElement root;
  private final PeerContext context;
  private final EhcacheTiers tiers;
  private final Map<String, XmlElement> templates = new HashMap<>();
  private final Map<String, XmlValue> defaultCopiers = new HashMap<>();
  private final Optional<XmlElement> persistence;
  private CacheSettings switches = CacheSettings.EMPTY;

  Ehcache3Xml(XmlElement root, PeerContext context) {
    this.root = root;
    this.context = context;
    this.tiers = new EhcacheTiers(context);
    this.persistence = root.child("persistence");
  }

  PeerSettings read() {
    root.allow(List.of("version"), concat(MANAGER_PARTS, MANAGER_TUNING));
    ignore(root, MANAGER_TUNING);
    indexManagerParts();
    Map<String, Layer> byName = new HashMap<>();
    Layer others = readServices(byName);
    Map<String, ListedCache> listed = new LinkedHashMap<>();
    for (XmlElement cache : root.children("cache")) {
      String name = cache.required("alias").text();
      List<XmlElement> sources = new ArrayList<>(List.of(cache));
      cache.attribute("uses-template").map(this::template).ifPresent(sources::add);
      var definition = new Definition(sources, true);
      byName.put(name, layerOf(definition));
      var entry =
          new ListedCache(
              name, cache.where(), type(definition, "key-type"), type(definition, "value-type"));
      if (listed.put(name, entry) != null) {
        throw new SettingsException(cache.where(), "the cache '" + name + "' is listed twice");
      }
    }
    return new PeerSettings(List.copyOf(listed.values()), byName, others, sharedHeap(), true);
  }

  private void indexManagerParts() {
    for (XmlElement template : root.children("cache-template")) {
      if (templates.put(template.required("name").text(), template) != null) {
        throw template.required("name").bad("another template has this name");
      }
    }
    for (XmlElement copiers : root.children("default-copiers")) {
      for (XmlElement copier : copiers.allow(List.of(), List.of("copier")).children()) {
        defaultCopiers.put(copier.allow("type").required("type").text(), copier.value());
      }
    }
  }

  /** Notes the templates for particular caches from code, and returns the one for the others. */
  private Layer readServices(Map<String, Layer> byName) {
    Layer others = Layer.EMPTY;
    for (XmlElement service : root.children("service")) {
      refuseExtensions(service);
      service.allow(List.of(), List.of("defaults", "management"));
      ignore(service, List.of("management"));
      for (XmlElement defaults : service.children("defaults")) {
        defaults.allow(
            words("default-template enable-management enable-statistics jsr-107-compliant-atomics"),
            List.of("cache"));
        switches = withSwitches(switches, defaults);
        defaults
            .attribute("jsr-107-compliant-atomics")
            .filter(compliant -> !compliant.isTrue())
            .ifPresent(off -> context.ignore(off.where(), off.name() + "=\"false\""));
        others =
            defaults.attribute("default-template").map(this::layerOf).orElse(new Layer(switches));
        for (XmlElement cache : defaults.children()) {
          cache.allow("name", "template");
          byName.put(cache.required("name").text(), layerOf(cache.required("template")));
        }
      }
    }
    return others;
  }

  private XmlElement template(XmlValue name) {
    XmlElement template = templates.get(name.text());
    if (template == null) {
      throw name.bad(
          "there is no template '"
              + name.text()
              + "'"
              + Spelling.hint(name.text(), templates.keySet()));
    }
    return template;
  }

  private Layer layerOf(XmlValue templateName) {
    return layerOf(new Definition(List.of(template(templateName)), false));
  }

  private Layer layerOf(Definition definition) {
    definition.sources.forEach(this::check);
    CacheSettings settings =
        withCopying(definition.isListed ? switches.over(LISTED) : switches, definition);
    Optional<XmlElement> mbeans = definition.part("mbeans");
    if (mbeans.isPresent()) {
      settings =
          withSwitches(settings, mbeans.get().allow("enable-management", "enable-statistics"));
    }
    settings =
        definition
            .part("expiry")
            .map(Ehcache3Xml::lifetimes)
            .orElse(CacheSettings.EMPTY)
            .over(settings);
    // A lone <heap> wins over <resources>, even from the template.
    Optional<XmlElement> heap = definition.part("heap");
    if (heap.isPresent()) {
      definition
          .part("resources")
          .ifPresent(
              lost ->
                  context
                      .warnings()
                      .add(
                          lost.where(),
                          "<resources> has no effect beside a lone <heap>, also a template's, as in Ehcache"));
      return new Layer(withHeap(settings, heap.get()));
    }
    Optional<XmlElement> resources = definition.part("resources");
    return resources.isEmpty()
        ? new Layer(settings)
        : withResources(settings, resources.get(), definition.isListed);
  }

  private void check(XmlElement source) {
    refuseExtensions(source);
    source.allow(
        source.is("cache") ? List.of("alias", "uses-template") : List.of("name"),
        concat(CACHE_PARTS, CACHE_TUNING));
    ignore(source, CACHE_TUNING);
    for (XmlElement loaderWriter : source.children("loader-writer")) {
      throw unsupported(
          loaderWriter.where(),
          "<loader-writer>, which is on Ehcache's own interface,",
          "create this cache in code, with JCache's CacheLoader and CacheWriter");
    }
    for (XmlElement listeners : source.children("listeners")) {
      for (XmlElement listener :
          listeners.allow(words("dispatcher-thread-pool"), words("listener")).children()) {
        throw unsupported(
            listener.where(),
            "<listener>, which is on Ehcache's own interface,",
            "register a JCache listener in code, or delete it if it only logs");
      }
    }
  }

  private static void refuseExtensions(XmlElement parent) {
    for (XmlElement child : parent.children()) {
      if (Formats.lowerCase(child.name()).startsWith("cluster")) {
        throw unsupported(
            child.where(), "clustering, in " + child + ",", "share the cache through redis.uri");
      } else if (child.is("xa-store") || child.is("jta-tm")) {
        throw unsupported(child.where(), child.toString(), "Larder takes no part in transactions");
      }
    }
  }

  private static CacheSettings lifetimes(XmlElement expiry) {
    expiry.allow(List.of(), words("ttl tti none class"));
    for (XmlElement policy : expiry.children("class")) {
      throw unsupported(
          policy.where(),
          "the <expiry> class " + policy.text().strip() + ", which is on Ehcache's own interface,",
          "use <ttl> or <tti>, or a JCache ExpiryPolicy in code");
    }
    return CacheSettings.EMPTY
        .with(EXPIRE_AFTER_WRITE, expiry.child("ttl").map(Ehcache3Xml::time).orElse(null))
        .with(EXPIRE_AFTER_ACCESS, expiry.child("tti").map(Ehcache3Xml::time).orElse(null));
  }

  private static @Nullable Duration time(XmlElement element) {
    ChronoUnit unit =
        element
            .allow("unit")
            .attribute("unit")
            .map(name -> name.oneOf(TIME_UNITS))
            .orElse(ChronoUnit.SECONDS);
    return positive(element).duration(unit);
  }

  private Layer withResources(CacheSettings given, XmlElement resources, boolean isListed) {
    refuseExtensions(resources);
    resources.allow(List.of(), concat(words("heap offheap disk"), SHARED_TIERS));
    CacheSettings settings =
        resources.child("heap").map(heap -> withHeap(given, heap)).orElse(given);
    for (XmlElement shared : resources.children()) {
      if (SHARED_TIERS.stream().anyMatch(shared::is)) {
        settings = settings.without(MAX_ENTRIES, MAX_BYTES);
        context
            .warnings()
            .add(shared.where(), shared + " becomes a share of larder.budget, on the heap");
      }
    }
    Optional<XmlElement> offHeap = resources.child("offheap");
    if (offHeap.isPresent()) {
      long bytes = bytes(offHeap.get().allow("unit"));
      settings = tiers.withOffHeap(settings, bytes, isListed, "<offheap>", offHeap.get().where());
    }
    Optional<XmlElement> found = resources.child("disk");
    if (found.isEmpty()) {
      return new Layer(settings);
    }
    XmlElement disk = found.get().allow("unit", "persistent");
    return tiers.withDisk(
        settings,
        () -> directory(disk),
        bytes(disk),
        disk.isOn("persistent"),
        "<disk>",
        disk.where());
  }

  private Path directory(XmlElement disk) {
    XmlValue directory =
        persistence
            .orElseThrow(
                () ->
                    new SettingsException(
                        disk.where(), "<disk> needs <persistence directory=\"...\"/>"))
            .allow("directory")
            .required("directory");
    return EhcacheTiers.path(directory, directory.text());
  }

  private static CacheSettings withHeap(CacheSettings settings, XmlElement heap) {
    return isInEntries(heap.allow("unit"))
        ? EhcacheTiers.bounded(settings, MAX_ENTRIES, positive(heap).number())
        : EhcacheTiers.bounded(settings, MAX_BYTES, bytes(heap));
  }

  private @Nullable Long sharedHeap() {
    Optional<XmlElement> heap =
        root.child("shared-resources").flatMap(pools -> pools.child("heap"));
    if (heap.isPresent() && isInEntries(heap.get())) {
      context
          .warnings()
          .add(
              heap.get().where(),
              "a shared <heap> in entries has no effect; larder.budget is in bytes");
      return null;
    }
    return heap.map(Ehcache3Xml::bytes).orElse(null);
  }

  private static boolean isInEntries(XmlElement heap) {
    Map<String, Long> units = new HashMap<>(SIZE_UNITS);
    units.put("entries", 0L);
    return heap.attribute("unit").map(unit -> unit.oneOf(units)).orElse(0L) == 0;
  }

  private static long bytes(XmlElement size) {
    return positive(size)
        .times(size.attribute("unit").map(unit -> unit.oneOf(SIZE_UNITS)).orElse(1L));
  }

  private static XmlValue positive(XmlElement element) {
    if (element.value().number() == 0) {
      throw element.value().bad("expected a number above zero");
    }
    return element.value();
  }

  /** A cache from code keeps its own choice unless the template has a copier. */
  private CacheSettings withCopying(CacheSettings settings, Definition definition) {
    List<XmlValue> copiers = new ArrayList<>();
    for (String side : List.of("key-type", "value-type")) {
      Optional<XmlElement> type =
          definition.part(side).map(each -> each.allow("copier", "serializer"));
      type.flatMap(each -> each.attribute("serializer"))
          .ifPresent(serializer -> context.ignore(serializer.where(), "a serializer"));
      type.flatMap(each -> each.attribute("copier"))
          .or(() -> definition.isListed ? defaultCopier(type(definition, side)) : Optional.empty())
          .ifPresent(copiers::add);
    }
    List<XmlValue> copying =
        copiers.stream().filter(copier -> !copier.text().endsWith(".IdentityCopier")).toList();
    for (XmlValue copier : copying) {
      if (!copier.text().endsWith(".SerializingCopier")) {
        // Larder copies keys and values alike.
        context.replaceCopier(copier.where(), copier.text(), type(definition, "key-type"));
        context.replaceCopier(copier.where(), copier.text(), type(definition, "value-type"));
      }
    }
    return copiers.isEmpty() && !definition.isListed
        ? settings
        : settings.with(STORE_BY_VALUE, !copying.isEmpty());
  }

  private Optional<XmlValue> defaultCopier(Class<?> type) {
    return Optional.ofNullable(defaultCopiers.get(type.getName()));
  }

  private Class<?> type(Definition definition, String side) {
    Optional<XmlValue> name =
        definition.part(side).map(XmlElement::value).filter(value -> !value.text().isEmpty());
    return name.isEmpty() ? Object.class : context.load(name.get().text(), name.get().where());
  }

  private static CacheSettings withSwitches(CacheSettings given, XmlElement element) {
    CacheSettings settings =
        element
            .attribute("enable-statistics")
            .map(on -> given.with(STATISTICS, on.isTrue()))
            .orElse(given);
    return element
        .attribute("enable-management")
        .map(on -> settings.with(MANAGEMENT, on.isTrue()))
        .orElse(settings);
  }

  private void ignore(XmlElement parent, List<String> tuning) {
    for (XmlElement child : parent.children()) {
      if (tuning.stream().anyMatch(child::is)) {
        context.ignore(child.where(), child.toString());
      }
    }
  }
}
