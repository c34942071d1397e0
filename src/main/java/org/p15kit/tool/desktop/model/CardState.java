package org.p15kit.tool.desktop.model;

import java.util.Map;
import org.p15kit.pkcs15.model.Contents;
import org.p15kit.pkcs15.model.PinStatus;

/** What a reader holds. */
public sealed interface CardState {
  enum Simple implements CardState {
    EMPTY,
    READING,
    BLANK,
    IN_BATCH
  }

  record Unreadable(String why) implements CardState {}

  /** A card with a PKCS #15 application, and the status of its PINs by their ids. */
  record Ready(Contents contents, Map<String, PinStatus> pins) implements CardState {
    public boolean isUnlocked() {
      return pins.values().stream().anyMatch(PinStatus::verified);
    }

    public String name() {
      return "Card " + contents.serial();
    }
  }
}
