/** What follows from a key's attributes: its name in messages, its algorithm and its validity. */
package org.p15kit.keys.attributes;
