/** Writers for the files that validation servers import, with each server's limits. */
package org.p15kit.keys.server;
