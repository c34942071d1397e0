/** The {@code p15 sim} commands. */
package org.p15kit.tool.cli.sim;
