/** Stand-ins for ONOS's services. Each has only the methods that Backstop's bundles call. */
package org.backstop.sandbox.onos;
