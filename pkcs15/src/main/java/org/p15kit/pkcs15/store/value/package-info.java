/** Reads what entries point at: values, secrets, and the metadata of keys. */
package org.p15kit.pkcs15.store.value;
