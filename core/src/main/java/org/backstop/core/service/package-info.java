/** What core offers inside ONOS to the shell, the GUI and other apps. */
package org.backstop.core.service;
