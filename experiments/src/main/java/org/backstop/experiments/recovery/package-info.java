/** The experiments on backup multicast trees: section 1.5.2 of the APPLESEED chapter. */
package org.backstop.experiments.recovery;
