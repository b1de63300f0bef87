/** The exact solver for detour planning, and the experiments of Capone, Cascone, Nguyen and Sansò. */
package org.backstop.experiments.detour;
