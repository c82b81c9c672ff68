/**
 * Internal: the contract between the provider and a second level of storage. It is exported to
 * Larder's own back ends alone, and may change in any release.
 */
@NullMarked
package dev.larder.spi;

import org.jspecify.annotations.NullMarked;
