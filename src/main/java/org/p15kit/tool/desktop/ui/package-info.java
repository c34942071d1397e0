/** The themes of the desktop tool, and the components that its views are built from. */
package org.p15kit.tool.desktop.ui;
