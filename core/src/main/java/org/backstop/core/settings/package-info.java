/** Settings: ONOS component properties inside ONOS, and {@code --set} outside it. */
package org.backstop.core.settings;
