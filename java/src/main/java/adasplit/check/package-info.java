/** Internal: checks of input. */
@NullMarked
package adasplit.check;

import org.jspecify.annotations.NullMarked;
