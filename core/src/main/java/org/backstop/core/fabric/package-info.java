/** A model of OpenFlow 1.3 switches, with the habits of Open vSwitch, through which packets can be sent. */
package org.backstop.core.fabric;
