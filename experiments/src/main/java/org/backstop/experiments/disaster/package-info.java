/** Regional failures: the experiments of Xie et al. with their baselines, and the offline what-if commands. */
package org.backstop.experiments.disaster;
