/** Public API: what an analysis finds. Later releases may add components to its records. */
@NullMarked
package adasplit.result;

import org.jspecify.annotations.NullMarked;
