/** Internal: learners of the outcome and of the treatment effect. */
@NullMarked
package adasplit.learn;

import org.jspecify.annotations.NullMarked;
