/** Shows a replay's results, in the terminal and as SVG. */
@NullMarked
package dev.larder.examples.replay.report;

import org.jspecify.annotations.NullMarked;
