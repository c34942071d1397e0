/** What {@code Token} needs of each kind of token, in terms of keys and PINs. */
package org.p15kit.pkcs15.backend;
