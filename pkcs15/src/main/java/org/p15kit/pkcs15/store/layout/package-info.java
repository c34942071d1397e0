/** The stored format, and how p15kit's own layout and those of other software differ. */
package org.p15kit.pkcs15.store.layout;
