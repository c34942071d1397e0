import org.jspecify.annotations.NullMarked;

/** The BER reader and DER writer that the other libraries share. It has no API of its own. */
@NullMarked
module org.p15kit.ber {
  requires transitive org.jspecify;

  exports org.p15kit.ber to
      org.p15kit.cardio,
      org.p15kit.keys,
      org.p15kit.pkcs15;
}
