/** Internal: effect estimates, their errors and their intervals. */
@NullMarked
package adasplit.estimate;

import org.jspecify.annotations.NullMarked;
