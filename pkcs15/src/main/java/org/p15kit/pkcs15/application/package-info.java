/** A PKCS #15 application as a backend, whether its objects lie on a card or in a soft token. */
package org.p15kit.pkcs15.application;
