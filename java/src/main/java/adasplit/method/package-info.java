/** Internal: each method's way from residuals to tests. */
@NullMarked
package adasplit.method;

import org.jspecify.annotations.NullMarked;
