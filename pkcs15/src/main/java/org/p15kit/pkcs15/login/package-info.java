/** Which PIN to ask the user for, and when. */
package org.p15kit.pkcs15.login;
