/** PC/SC return codes, and the translation of what providers throw into our own failures. */
package org.p15kit.cardio.failure;
