/** Internal: random and adaptive folds. */
@NullMarked
package adasplit.split;

import org.jspecify.annotations.NullMarked;
