/** Holding and finding more keys than fit in memory. */
package org.p15kit.keys.spool;
