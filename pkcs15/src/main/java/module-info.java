import org.jspecify.annotations.NullMarked;

/** PKCS #15 on a card or in a file. */
@NullMarked
module org.p15kit.pkcs15 {
  requires transitive org.jspecify;
  requires transitive org.p15kit.cardio;
  requires transitive org.p15kit.keys;
  requires org.apache.commons.io;
  requires org.p15kit.ber;

  exports org.p15kit.pkcs15;
  exports org.p15kit.pkcs15.jca;
  exports org.p15kit.pkcs15.model;
  exports org.p15kit.pkcs15.profile;
  exports org.p15kit.pkcs15.decode to
      org.p15kit.tool;
  exports org.p15kit.pkcs15.login to
      org.p15kit.tool;
  exports org.p15kit.pkcs15.selection to
      org.p15kit.tool;

  uses org.p15kit.pkcs15.profile.CardProfile;
}
