/** Which keys of a package go onto which token. */
package org.p15kit.pkcs15.selection;
