/**
 * Where switches stand, and what a regional failure takes with it. Distances are kilometres along great circles on the
 * globe, and the grid's own unit on a grid.
 */
package org.backstop.core.geo;
