/** Times work with JMH, for the benchmarks and the experiments. */
package org.backstop.experiments.timing;
