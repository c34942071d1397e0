/** Files that hold secrets: atomic owner-only writes, and the files that are never overwritten. */
package org.p15kit.keys.io;
