/** Internal: re-drawn assignments, sums over them, and the tests that count them. */
@NullMarked
package adasplit.draw;

import org.jspecify.annotations.NullMarked;
