import org.jspecify.annotations.NullMarked;

/** APDUs, ISO 7816 commands and PC/SC. */
@NullMarked
module org.p15kit.cardio {
  requires transitive java.smartcardio;
  requires transitive org.jspecify;
  requires com.sun.jna;
  requires org.p15kit.ber;

  exports org.p15kit.cardio.apdu;
  exports org.p15kit.cardio.connection;
  exports org.p15kit.cardio.iso;
  exports org.p15kit.cardio.reader;
}
