package org.p15kit.tool.desktop;

import static java.awt.event.InputEvent.CTRL_MASK;
import static java.awt.event.KeyEvent.VK_2;
import static java.awt.event.KeyEvent.VK_D;
import static java.awt.event.KeyEvent.VK_ENTER;
import static java.awt.event.KeyEvent.VK_ESCAPE;
import static java.awt.event.KeyEvent.VK_F;
import static java.awt.event.KeyEvent.VK_L;
import static java.awt.event.KeyEvent.VK_SPACE;
import static java.awt.event.KeyEvent.VK_TAB;
import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Component;
import java.awt.Point;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import javax.swing.AbstractButton;
import javax.swing.JButton;
import javax.swing.plaf.UIResource;
import org.assertj.swing.core.MouseButton;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.p15kit.pkcs15.Token;
import org.p15kit.sim.SimulatedCard;
import org.p15kit.tool.desktop.model.DesktopModel;
import org.p15kit.tool.desktop.ui.Theme;

/** These tests send real key presses and clicks through the display. */
@SuppressWarnings("deprecation") // AssertJ Swing takes only the old modifier masks.
class KeyboardWindowTest extends WindowTestBase {
  @BeforeEach
  void takeTheKeyboard() {
    // No window manager is there to give it.
    operator.until(
        "the window to have the focus",
        () -> {
          operator.window.toFront();
          return operator.window.isFocused();
        });
  }

  @Test
  void cardIsPersonalisedByKeyboardAlone() throws IOException {
    SimulatedCard card = insert(SimulatedCard.blank());
    operator.hasFocusOn("Open key file…").sees("A blank card").drop(keyFile(hotp("4001")));
    operator.hasFocusOn("Personalise a card…").key(VK_ENTER).hasFocusOn("New PIN");
    operator.robot.enterText(PIN);
    operator.key(VK_TAB).hasFocusOn("New PIN again");
    operator.robot.enterText(PIN);
    operator.key(VK_ENTER).sees("Personalise card 4001?").hasFocusOn("Continue").key(VK_ENTER);
    operator.hasFocusOn("I have written both codes down").key(VK_SPACE).key(VK_ENTER);
    operator.sees("Card 4001 is ready").hasFocusOn("Close").key(VK_ESCAPE).waitsForSheetToClose();
    try (Token token = inspect(card)) {
      token.login(PIN.toCharArray());
      assertThat(token.otp("4001-H").next()).isEqualTo("755224");
    }
  }

  @Test
  void tabReachesEveryButtonAndTheFocusReturnsAfterASheet() throws IOException {
    insert(personalised(hotp("4001"), totp("4001")));
    operator.hasFocusOn("Personalise…");
    List<Component> buttons =
        Operator.onEventThread(
            () ->
                operator
                    .reachable()
                    .filter(c -> c instanceof AbstractButton && !(c instanceof UIResource))
                    .toList());
    List<Component> visited = new ArrayList<>();
    while (visited.size() < buttons.size()) {
      Component before = Operator.onEventThread(Operator::focusOwner);
      visited.add(before);
      tab(before);
    }
    assertThat(visited).containsExactlyInAnyOrderElementsOf(buttons);

    for (int i = 0; !"Delete 4001-T".equals(visited.get(i).getName()); i++) {
      tab(visited.get(i));
    }
    operator
        .key(VK_SPACE)
        .hasFocusOn("Cancel")
        .key(VK_TAB)
        .hasFocusOn("Delete")
        .key(VK_TAB)
        .hasFocusOn("Cancel");
    operator.key(VK_ENTER).waitsForSheetToClose().hasFocusOn("Delete 4001-T");
  }

  @Test
  void sheetKeepsClicksAndShortcutsFromThePage() throws IOException {
    insert(personalised(hotp("4001")));
    Point trace = operator.query(JButton.class, "go Trace", JButton::getLocationOnScreen);
    operator.hasFocusOn("Personalise…").key(VK_L, CTRL_MASK).hasFocusOn("PIN");
    operator.robot.click(new Point(trace.x + 20, trace.y + 20), MouseButton.LEFT_BUTTON, 1);
    operator.key(VK_2, CTRL_MASK).key(VK_ESCAPE).waitsForSheetToClose();
    assertThat(Operator.onEventThread(operator.window.files.model()::page))
        .isEqualTo(DesktopModel.Page.CARD);

    operator
        .key(VK_2, CTRL_MASK)
        .hasFocusOn("Open key file…")
        .key(VK_TAB)
        .hasFocusOn("Use sample keys");
    operator
        .key(VK_ENTER)
        .hasFocusOn("Personalise a card…")
        .key(VK_F, CTRL_MASK)
        .hasFocusOn("Search");
    operator.key(VK_D, CTRL_MASK).until("the dark theme", () -> Theme.current() == Theme.DARK);
  }

  private void tab(Component from) {
    operator.key(VK_TAB);
    operator.until(
        "the focus to move", () -> Operator.focusOwner() != null && Operator.focusOwner() != from);
  }
}
