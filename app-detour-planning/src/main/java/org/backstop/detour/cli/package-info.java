/** Shell commands that show detours and loads, and load a plan. */
package org.backstop.detour.cli;
