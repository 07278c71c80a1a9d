/** Internal: the search for a subgroup that nobody specified. */
@NullMarked
package adasplit.search;

import org.jspecify.annotations.NullMarked;
