/** The {@code p15 keys} commands, and the options for reading and writing key files. */
package org.p15kit.tool.cli.keyfile;
