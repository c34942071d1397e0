/** Declaring and parsing the options of a command. */
package org.p15kit.tool.cli.options;
