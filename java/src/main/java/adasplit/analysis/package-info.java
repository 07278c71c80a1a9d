/** The public Java API: a {@link Trial} and {@link Options} go into {@link Analysis}. */
@NullMarked
package adasplit.analysis;

import org.jspecify.annotations.NullMarked;
