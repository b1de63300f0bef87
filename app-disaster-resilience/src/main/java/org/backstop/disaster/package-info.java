/** Keeps unicast streams flowing when every switch and link in a region fails, mostly without the controller. */
package org.backstop.disaster;
