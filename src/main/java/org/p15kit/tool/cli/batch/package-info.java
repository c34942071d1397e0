/** The {@code p15 batch} command. */
package org.p15kit.tool.cli.batch;
