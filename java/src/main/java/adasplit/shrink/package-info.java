/** Internal: subgroups' estimates pulled toward the overall one, for any measure. */
@NullMarked
package adasplit.shrink;

import org.jspecify.annotations.NullMarked;
