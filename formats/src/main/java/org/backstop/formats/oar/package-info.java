/** Reads the .oar files in which ONOS's apps are shipped. */
package org.backstop.formats.oar;
