/** Checks a card, and plans the recovery from an interrupted change. */
package org.p15kit.pkcs15.store.repair;
