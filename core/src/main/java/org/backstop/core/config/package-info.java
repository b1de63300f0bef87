/** What operators declare in ONOS's network configuration, kept so that no document is ever lost. */
package org.backstop.core.config;
