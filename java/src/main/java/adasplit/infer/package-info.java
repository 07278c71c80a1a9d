/** Internal: Monte-Carlo and exact tests, multiplicity and effect estimates. */
@NullMarked
package adasplit.infer;

import org.jspecify.annotations.NullMarked;
