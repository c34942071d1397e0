import org.jspecify.annotations.NullMarked;

/** Key files and one-time password algorithms. */
@NullMarked
module org.p15kit.keys {
  requires transitive org.jspecify;
  requires java.xml;
  requires java.xml.crypto;
  requires com.ctc.wstx;
  requires org.codehaus.stax2;
  requires org.apache.commons.csv;
  requires org.apache.commons.io;
  requires org.bouncycastle.pkix;
  requires org.bouncycastle.provider;
  requires org.bouncycastle.util;
  requires org.p15kit.ber;

  exports org.p15kit.keys;
  exports org.p15kit.keys.model;
  exports org.p15kit.keys.otp;
  exports org.p15kit.keys.cms to
      org.p15kit.pkcs15;
  exports org.p15kit.keys.rfc6031 to
      org.p15kit.pkcs15;
  exports org.p15kit.keys.format to
      org.p15kit.tool;
  exports org.p15kit.keys.crypto to
      org.p15kit.pkcs15,
      org.p15kit.tool;
  exports org.p15kit.keys.attributes to
      org.p15kit.pkcs15,
      org.p15kit.tool;
  exports org.p15kit.keys.input to
      org.p15kit.tool;
  exports org.p15kit.keys.spool to
      org.p15kit.pkcs15,
      org.p15kit.tool;
  exports org.p15kit.keys.text to
      org.p15kit.tool;
  exports org.p15kit.keys.io to
      org.p15kit.pkcs15,
      org.p15kit.tool;
}
