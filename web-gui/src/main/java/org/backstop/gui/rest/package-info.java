/** The REST API and the dashboard's files, as one JAX-RS application. */
package org.backstop.gui.rest;
