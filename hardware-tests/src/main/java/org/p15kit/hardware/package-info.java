/** A program that erases and tests the card in a reader. */
package org.p15kit.hardware;
