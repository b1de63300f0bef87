/** The planning benchmark: what planning, compiling and verifying cost, as ratios within one run. */
package org.backstop.experiments.benchmark;
