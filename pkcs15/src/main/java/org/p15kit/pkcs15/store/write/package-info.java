/** Plans initialising a card, and adding, replacing and removing its objects. */
package org.p15kit.pkcs15.store.write;
