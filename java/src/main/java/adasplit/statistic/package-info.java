/** Internal: the statistics that are functions of several weighted sums. */
@NullMarked
package adasplit.statistic;

import org.jspecify.annotations.NullMarked;
