/** What the readers and writers of all formats share: limits, text, dates, warnings and trust. */
package org.p15kit.keys.format;
