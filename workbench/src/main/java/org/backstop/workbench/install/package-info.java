/** Installs Backstop's apps into a running ONOS over REST, and finds out whether they really started. */
package org.backstop.workbench.install;
