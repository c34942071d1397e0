/** The PKCS #15 objects of a card or soft token, as a backend of {@code Token}. */
package org.p15kit.pkcs15.objects;
