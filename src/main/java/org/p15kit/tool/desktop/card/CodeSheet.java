package org.p15kit.tool.desktop.card;

import java.time.Clock;
import java.util.function.BooleanSupplier;
import javax.swing.JButton;
import javax.swing.Timer;
import org.p15kit.tool.desktop.ui.Buttons;
import org.p15kit.tool.desktop.ui.MigPanel;
import org.p15kit.tool.desktop.ui.PlainLabel;
import org.p15kit.tool.desktop.ui.Sheet;
import org.p15kit.tool.desktop.ui.SvgIcon;
import org.p15kit.tool.desktop.ui.ThemeColor;

/** Shows a code. It stays if the card is pulled, since the counter has already moved on. */
final class CodeSheet extends Sheet {
  private static final int TICK_MILLIS = 200;

  private final OtpCode code;
  private final Clock clock;
  private final BooleanSupplier renew;
  private final PlainLabel digits;
  private final PlainLabel validity = PlainLabel.muted("This code works once.").named("validity");
  private final JButton next;
  private final Timer ticker = new Timer(TICK_MILLIS, event -> tick());

  /** {@code renew} asks for another code, and tells whether the same card was there to ask. */
  CodeSheet(String name, SvgIcon icon, OtpCode code, Clock clock, BooleanSupplier renew) {
    super(icon, name);
    this.code = code;
    this.clock = clock;
    this.renew = renew;
    digits = PlainLabel.figure(code.spaced()).centre().wrap().named("code");
    next = Buttons.plain("Next code", this::renew);
    next.setVisible(code.timeStep() == 0);
    addContent(
        MigPanel.column(10, digits, validity.centre()).pad(22, 16).tint(ThemeColor.ACCENT, 0));
    addButton(Buttons.copy(code::digits)).addButton(next);
    validity.setIconTextGap(validity.getIconTextGap() * 2);
    if (code.timeStep() > 0) {
      showTimeLeft(code.secondsLeft(clock.instant()));
      ticker.start();
    }
  }

  @Override
  public void removeNotify() {
    super.removeNotify();
    ticker.stop();
  }

  private void tick() {
    double left = code.secondsLeft(clock.instant());
    showTimeLeft(left);
    if (left == 0) {
      ticker.stop();
      if (!code.renewsFreely() || !renew.getAsBoolean()) {
        digits.color(ThemeColor.MUTED);
        validity.setText("Expired");
        next.setVisible(true);
      }
    }
  }

  private void showTimeLeft(double secondsLeft) {
    validity.setIcon(new CountdownIcon(secondsLeft / code.timeStep()));
    validity.setText((long) Math.ceil(secondsLeft) + " s left");
  }

  private void renew() {
    if (!renew.getAsBoolean()) {
      showError("Insert the same card again to get another code.");
    }
  }
}
