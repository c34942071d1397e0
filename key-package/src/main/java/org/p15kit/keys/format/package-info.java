/** What the readers and writers of all formats share: limits, dates, warnings and trust. */
package org.p15kit.keys.format;
