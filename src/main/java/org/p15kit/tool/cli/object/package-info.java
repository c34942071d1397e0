/** The {@code p15 object} commands. */
package org.p15kit.tool.cli.object;
