/** The PINs of a batch: generating them, recording them in PIN letters, and verifying them. */
package org.p15kit.tool.batch.pins;
