/** Internal: the kinds of outcome. None of them knows a treatment. */
@NullMarked
package adasplit.outcome;

import org.jspecify.annotations.NullMarked;
