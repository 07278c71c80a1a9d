/** Internal: weights learned from the other subgroups. */
@NullMarked
package adasplit.borrow;

import org.jspecify.annotations.NullMarked;
