/** Internal: units, subgroups, the canonical order and the blinded view of a trial. */
@NullMarked
package adasplit.trial;

import org.jspecify.annotations.NullMarked;
