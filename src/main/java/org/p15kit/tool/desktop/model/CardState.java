package org.p15kit.tool.desktop.model;

import java.util.Map;
import org.p15kit.pkcs15.model.Contents;
import org.p15kit.pkcs15.model.PinStatus;

/** What a reader holds. */
public sealed interface CardState {
  /** The states that carry no data. */
  enum Simple implements CardState {
    EMPTY,
    READING,
    BLANK,
    IN_BATCH
  }

  /** A card that could not be read, and why. */
  record Unreadable(String why) implements CardState {}

  /** A card with a PKCS #15 application, and the status of its PINs by their ids. */
  record Ready(Contents contents, Map<String, PinStatus> pins) implements CardState {
    public boolean isUnlocked() {
      return pins.values().stream().anyMatch(PinStatus::verified);
    }

    /** Returns the name that the window shows. */
    public String name() {
      return "Card " + contents.serial();
    }
  }
}
