/** The p15 command: finds the subcommand, prints help and reports errors. Start at {@link Main}. */
package org.p15kit.tool.cli;
