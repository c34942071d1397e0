package org.p15kit.tool.cli.object;

import org.p15kit.pkcs15.model.StoredObject.Kind;
import org.p15kit.tool.cli.options.Option;
import org.p15kit.tool.cli.options.OptionGroup;

/** Names an object on the card that is not a secret key. */
final class ObjectOptions extends OptionGroup {
  static final Kind[] KINDS = {Kind.CERTIFICATE, Kind.PUBLIC_KEY, Kind.DATA};
  static final String KINDS_HELP = "certificate, public-key or data. ";

  final Option<String> name =
      parameter("NAME", text -> text, "The object's label, or its iD in hex.");
  final Option<Kind> kind =
      choice("--kind", "KIND", KINDS, KINDS_HELP + "Needed only where two kinds share the name.");

  ObjectOptions(OptionGroup parent) {
    super(parent);
  }
}
