/** Reads an application's directory files, and plans changes to their entries. */
package org.p15kit.pkcs15.store.directory;
