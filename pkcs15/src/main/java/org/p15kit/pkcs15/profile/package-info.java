/**
 * How families of cards differ. Implement {@link org.p15kit.pkcs15.profile.CardProfile} to support
 * another family; the other types here are the immutable values that it uses.
 */
package org.p15kit.pkcs15.profile;
