/** Internal: threads, progress and cancellation. */
@NullMarked
package adasplit.work;

import org.jspecify.annotations.NullMarked;
