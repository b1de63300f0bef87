/** The monitor's surroundings inside ONOS. */
package org.backstop.pcount.impl;
