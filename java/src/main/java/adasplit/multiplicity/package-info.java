/** Internal: adjustments of p-values for the number of subgroups. */
@NullMarked
package adasplit.multiplicity;

import org.jspecify.annotations.NullMarked;
