/** Internal: delivery of events to listeners. */
@NullMarked
package dev.larder.jcache.event;

import org.jspecify.annotations.NullMarked;
