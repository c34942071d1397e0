/** How key files hold text, and how messages and formats name keys. */
package org.p15kit.keys.text;
