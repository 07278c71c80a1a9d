/** Internal: checks of input. */
@NullMarked
package adasplit.guard;

import org.jspecify.annotations.NullMarked;
