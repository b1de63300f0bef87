/** From counters to windows, estimates and alarms. Nothing here knows ONOS or has a clock of its own. */
package org.backstop.pcount.measure;
