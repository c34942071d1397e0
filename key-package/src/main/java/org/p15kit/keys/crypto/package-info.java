/** The JDK's digests, MACs and random numbers as every module uses them, and wiping. */
package org.p15kit.keys.crypto;
