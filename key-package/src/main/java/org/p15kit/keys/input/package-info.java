/** Opening a key file of any format, and the passes over it. */
package org.p15kit.keys.input;
