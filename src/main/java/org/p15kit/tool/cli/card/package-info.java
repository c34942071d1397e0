/** The commands that work on one card, and the options for opening it. */
package org.p15kit.tool.cli.card;
