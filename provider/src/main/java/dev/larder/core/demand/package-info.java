/** Internal: measures what bytes are worth to each cache of a budget, and divides the budget. */
@NullMarked
package dev.larder.core.demand;

import org.jspecify.annotations.NullMarked;
