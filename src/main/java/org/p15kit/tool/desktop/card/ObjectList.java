package org.p15kit.tool.desktop.card;

import static org.p15kit.tool.desktop.model.DisplayText.first;
import static org.p15kit.tool.desktop.model.DisplayText.join;

import java.util.List;
import javax.swing.JLabel;
import org.p15kit.keys.attributes.KeyConventions;
import org.p15kit.pkcs15.model.Contents;
import org.p15kit.pkcs15.model.StoredObject;
import org.p15kit.pkcs15.model.StoredObject.Kind;
import org.p15kit.tool.desktop.ui.MigPanel;
import org.p15kit.tool.desktop.ui.PlainLabel;
import org.p15kit.tool.desktop.ui.SvgIcon;
import org.p15kit.tool.desktop.ui.ThemeColor;
import org.p15kit.tool.desktop.ui.Widgets;

/** The section with what a card holds besides its secret keys and PINs. */
final class ObjectList {

  private ObjectList() {}

  static MigPanel of(Contents card) {
    List<StoredObject> others = card.objects().stream().filter(o -> isOther(o, card)).toList();
    return Widgets.section(
        "Other objects", "No certificates, key pairs or data.", others, ObjectList::entry);
  }

  private static MigPanel entry(StoredObject object) {
    boolean isKey = object.kind() == Kind.PRIVATE_KEY || object.kind() == Kind.PUBLIC_KEY;
    String access = object.isPrivate() ? "needs a PIN" : null;
    return Widgets.listItem(
        new JLabel((isKey ? SvgIcon.KEY : SvgIcon.DOCUMENT).icon(20, ThemeColor.MUTED)),
        PlainLabel.body(first(object.label(), object.id(), "No label")),
        PlainLabel.caption(join(kind(object), object.application(), access)));
  }

  private static boolean isOther(StoredObject object, Contents card) {
    return switch (object.kind()) {
      case SECRET_KEY -> false;
      case DATA -> !KeyConventions.PACKAGE_OID.equals(object.applicationOid());
      case AUTHENTICATION -> card.pins().stream().noneMatch(pin -> pin.id().equals(object.id()));
      default -> true;
    };
  }

  private static String kind(StoredObject object) {
    return switch (object.kind()) {
      case PRIVATE_KEY -> "Private key";
      case PUBLIC_KEY -> "Public key";
      case CERTIFICATE -> "Certificate";
      case DATA -> "Data";
      default -> object.type();
    };
  }
}
