/**
 * Backup multicast trees after APPLESEED, from "Recovery from Link Failures in a Smart Grid Communication Network": the
 * scheme, its plan, and the component that offers it to ONOS.
 */
package org.backstop.recovery;
