/** Internal: the entry point for R, which exchanges only strings and arrays of doubles. */
@NullMarked
package adasplit.bridge;

import org.jspecify.annotations.NullMarked;
