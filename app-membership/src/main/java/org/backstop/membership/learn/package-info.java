/** Who has joined what and who sends it. Time is an argument here, so there is no clock and no thread. */
package org.backstop.membership.learn;
