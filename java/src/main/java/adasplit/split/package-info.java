/** Internal: random and adaptive folds, and borrowed weights. */
@NullMarked
package adasplit.split;

import org.jspecify.annotations.NullMarked;
