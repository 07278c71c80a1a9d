/** Internal: the guesses at who gains that the scan tries, and their priors. */
@NullMarked
package adasplit.scan;

import org.jspecify.annotations.NullMarked;
