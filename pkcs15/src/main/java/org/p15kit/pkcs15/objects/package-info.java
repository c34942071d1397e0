/**
 * How keys, PINs and data become PKCS #15 objects, and the interface of the stores that hold them.
 */
package org.p15kit.pkcs15.objects;
