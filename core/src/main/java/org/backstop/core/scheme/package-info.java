/** The one interface behind which every recovery scheme stands, and the way from a problem to a verified Program. */
package org.backstop.core.scheme;
