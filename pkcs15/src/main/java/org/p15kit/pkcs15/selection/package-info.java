/**
 * Which keys of a package go onto which token, for the API, the command, the window and batches.
 */
package org.p15kit.pkcs15.selection;
