package dev.larder.jcache.cache;

import dev.larder.config.ManagerSettings;
import dev.larder.core.memory.SharedBudget;
import dev.larder.core.size.Sizer;
import dev.larder.core.time.Background;
import dev.larder.core.time.Time;
import dev.larder.tier.Backends;
import javax.cache.CacheManager;

/** What the caches of one manager share. */
public record ManagerContext(
    CacheManager manager,
    ManagerSettings settings,
    SharedBudget budget,
    Sizer sizer,
    Background background,
    Time time,
    Backends backends) {}
