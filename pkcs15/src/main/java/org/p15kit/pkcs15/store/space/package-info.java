/** Finds, reserves and frees room for values, in shared files and in files of their own. */
package org.p15kit.pkcs15.store.space;
