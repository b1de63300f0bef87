/** Writes Programs and networks for plain Open vSwitch, without ONOS. */
package org.backstop.formats.export;
