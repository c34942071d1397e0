/** Soft tokens (PKCS #15 section 7, annex E): reading those of any software, and writing ours. */
package org.p15kit.pkcs15.soft;
