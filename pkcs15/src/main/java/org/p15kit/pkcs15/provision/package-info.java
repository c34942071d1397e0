/** The rules for loading and using keys, which are the same for every kind of token. */
package org.p15kit.pkcs15.provision;
