/** The terminal: prompts, and results as text or JSON. */
package org.p15kit.tool.cli.console;
