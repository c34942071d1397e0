/** The page of one card, and the tasks that change it. */
package org.p15kit.tool.desktop.card;
