/** Internal: the ways in which a trial can have been randomized. */
@NullMarked
package adasplit.design;

import org.jspecify.annotations.NullMarked;
