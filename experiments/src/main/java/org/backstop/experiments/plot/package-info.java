/** Line, distribution and bar charts as self-contained SVG. */
package org.backstop.experiments.plot;
