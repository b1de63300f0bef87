/** Finds two cheap trees whose ways to each receiver are disjoint, and changes them one copy at a time. */
package org.backstop.live.plan;
