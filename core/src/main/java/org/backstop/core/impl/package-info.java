/** Core inside ONOS: the component, and what ties the watchers to the schemes' runners. Not exported. */
package org.backstop.core.impl;
