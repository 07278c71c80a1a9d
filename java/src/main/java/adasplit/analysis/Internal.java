package adasplit.analysis;

import java.lang.annotation.Documented;

/** Public only so that the bridge to R can reach it. It may change in any release. */
@Documented
public @interface Internal {}
