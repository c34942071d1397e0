/** The {@code p15 pin} commands. */
package org.p15kit.tool.cli.pin;
