/** Internal: dense kernels, sorting and random streams. */
@NullMarked
package adasplit.numeric;

import org.jspecify.annotations.NullMarked;
