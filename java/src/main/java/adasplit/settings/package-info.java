/** Public API: the learners, splits and allocation algorithms that options name. */
@NullMarked
package adasplit.settings;

import org.jspecify.annotations.NullMarked;
