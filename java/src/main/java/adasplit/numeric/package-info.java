/** Internal: dense kernels, sorting, random streams, threads and cancellation. */
@NullMarked
package adasplit.numeric;

import org.jspecify.annotations.NullMarked;
