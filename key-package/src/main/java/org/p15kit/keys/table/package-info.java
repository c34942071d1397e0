/** Key files that are tables: CSV in its many layouts, and SafeWord's export. */
package org.p15kit.keys.table;
