/** Decoding the text of key files, and quoting it in messages. */
package org.p15kit.keys.text;
