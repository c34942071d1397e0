/** How keys, PINs and data become PKCS #15 objects, and the interface of their stores. */
package org.p15kit.pkcs15.objects;
