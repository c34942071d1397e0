/** A device's keys, and the fingerprints by which the ledger knows them. */
package org.p15kit.tool.batch.device;
