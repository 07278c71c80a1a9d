/** Internal: the effect along a number. */
@NullMarked
package adasplit.curve;

import org.jspecify.annotations.NullMarked;
