import org.jspecify.annotations.NullMarked;

/** The p15 command, the desktop tool and batch issuing. It has no Java API. */
@NullMarked
module org.p15kit.tool {
  requires com.fasterxml.jackson.core;
  requires com.formdev.flatlaf;
  requires com.formdev.flatlaf.extras;
  requires com.formdev.flatlaf.fonts.inter;
  requires com.github.weisj.jsvg;
  requires com.miglayout.core;
  requires com.miglayout.swing;
  requires com.sun.jna;
  requires info.picocli;
  requires java.desktop;
  requires java.logging;
  requires java.prefs;
  requires java.sql;
  requires org.apache.commons.csv;
  requires org.apache.commons.io;
  requires org.bouncycastle.provider;
  requires org.p15kit.keys;
  requires org.p15kit.pkcs15;
  requires org.p15kit.sim;
}
